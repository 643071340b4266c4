/* The commands that run others on every line that a pattern selects. */
#include "ed.h"
#include <string.h>

static Text list;

/* A backslash at the end of a line carries the list on to the next. */
static void parse_list(void)
{
    text_set(&list, cursor);
    while (list.length != 0 && list.chars[list.length - 1] == '\\') {
        list.chars[list.length - 1] = '\n';
        require(next_line());
        text_append(&list, cursor);
    }
    text_add(&list, '\n');
}

static void flag_lines(const Range *range, bool wanted)
{
    for (int line = range->first; line <= range->last; line++) {
        check_signals();
        if (regex_matches(&pattern, buffer_line(line)) == wanted)
            buffer_flag(line);
    }
}

static void run_list(void)
{
    for (read_from_list(list.chars); next_line();)
        run_command();
    read_from_list(NULL);
}

void global_command(const Range *range, bool wanted)
{
    parse_pattern(parse_delimiter());
    parse_list();
    flag_lines(range, wanted);
    for (int line; (line = buffer_take_flagged()) != 0;) {
        current_line = line;
        run_list();
    }
}

/* An empty line leaves the text alone, and `&` repeats the last command. */
void interactive_global_command(const Range *range, bool wanted)
{
    parse_pattern(parse_delimiter());
    require(*cursor == '\0');
    flag_lines(range, wanted);
    text_clear(&list);
    for (int line; (line = buffer_take_flagged()) != 0;) {
        current_line = line;
        text_write_line(buffer_line(line), stdout);
        require(next_line());
        if (*cursor == '\0')
            continue;
        if (strcmp(cursor, "&") != 0)
            parse_list();
        require(list.length != 0);
        run_list();
    }
}
