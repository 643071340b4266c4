/* One function a command. Each reads its arguments from `cursor` before it changes anything. */
#include "ed.h"
#include <ctype.h>
#include <edition.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <visible.h>

static Range range;
static int suffix; /* 'p' or 'l' if the current line is to be shown afterwards, else 0 */

void protect_changes(int letter)
{
    bool at_risk = warns && buffer_changed && (PWB || letter == 'e' || last_line != 0);
    buffer_changed = false;
    if (at_risk)
        abandon(!PWB ? "?" : letter == 'q' ? "q?" : "e?");
}

static void parse_suffix(void)
{
    suffix = *cursor == 'p' || *cursor == 'l' ? *cursor++ : 0;
    require(*cursor == '\0');
}

static void default_to(int first, int last)
{
    if (!range.given) {
        range.first = first;
        range.last = last;
    }
}

static void need_lines(void)
{
    require(range.first >= 1 && range.last <= last_line && last_line != 0);
}

static void print_lines(int first, int last, bool visibly)
{
    require(first >= 1 && last <= last_line);
    for (int line = first; line <= last; line++) {
        check_signals();
        current_line = line;
        if (visibly)
            write_visibly(buffer_line(line), stdout);
        else
            text_write_line(buffer_line(line), stdout);
    }
}

static void print_command(bool visibly)
{
    parse_suffix();
    print_lines(range.first, range.last, visibly || suffix == 'l');
    suffix = 0;
}

static void append_input(int after)
{
    current_line = after;
    while (next_line() && strcmp(cursor, ".") != 0)
        buffer_insert(current_line, cursor, strlen(cursor));
}

static int parse_destination(void)
{
    int after;
    require(parse_address(&after));
    parse_suffix();
    return after;
}

static void move_command(void)
{
    int after = parse_destination();
    require(after < range.first || after > range.last);
    buffer_move(range.first, range.last, after);
}

static void mark_command(void)
{
    require(islower(*cursor));
    int mark = *cursor++ - 'a';
    parse_suffix();
    buffer_mark(mark, range.last);
}

/* Escapes are kept, for regex_substitute. In a global list every newline was escaped. */
static void parse_replacement(int delimiter, Text *text)
{
    text_set(text, "");
    while (!accept(delimiter)) {
        bool escaped = accept('\\');
        if (escaped)
            text_add(text, '\\');
        if (*cursor != '\0') {
            text_add(text, *cursor++);
        } else {
            require((escaped || reading_list()) && next_line());
            text_add(text, '\n');
        }
    }
}

static void substitute_command(void)
{
    static Text replacement;
    int delimiter = parse_delimiter();
    parse_pattern(delimiter);
    parse_replacement(delimiter, &replacement);
    bool every = accept('g');
    parse_suffix();
    if (!buffer_substitute(range.first, range.last, &pattern, replacement.chars, every))
        require(reading_list());
}

/* The commands that take no address. */
static void run_plain(int letter)
{
    require(!range.given);
    if (letter == 'f') {
        file_command();
    } else if (letter == '!') {
        run_shell(cursor);
    } else if (letter == 'e' || letter == 'E') {
        require(!PWB || *cursor == '\0' || *cursor == ' ');
        if (letter == 'e')
            protect_changes(letter);
        edit_command();
    } else {
        require(*cursor == '\0');
        if (letter == 'q')
            protect_changes(letter);
        exit(0);
    }
}

/* The commands that work on lines which exist, by default the current one. */
static void run_on_lines(int letter)
{
    need_lines();
    switch (letter) {
    case 'c':
    case 'd':
        parse_suffix();
        buffer_delete(range.first, range.last);
        if (letter == 'c')
            append_input(range.first - 1);
        break;
    case 'i':
        parse_suffix();
        append_input(range.last - 1);
        break;
    case 'j':
        parse_suffix();
        buffer_join(range.first, range.last);
        break;
    case 'k':
        mark_command();
        break;
    case 'l':
    case 'p':
    case 'P':
        print_command(letter == 'l');
        break;
    case 'm':
        move_command();
        break;
    case 's':
        substitute_command();
        break;
    case 't':
        buffer_copy(range.first, range.last, parse_destination());
        break;
    case 'u':
        parse_suffix();
        require(buffer_undo_replace(range.last));
        break;
    default:
        fail("");
    }
}

static void run_global(int letter)
{
    require(!reading_list());
    default_to(1, last_line);
    need_lines();
    if (PWB && isupper(letter))
        interactive_global_command(&range, letter == 'G');
    else
        global_command(&range, letter == 'g');
    suffix = 0;
}

static void append_date(void)
{
    time_t now = time(NULL);
    const char *text = ctime(&now);
    char date[sizeof "Sun Sep 16 01:03:52 GMT 1973"];
    parse_suffix();
    buffer_insert(range.last, date, snprintf(date, sizeof date, "%.20sGMT %.4s", text, text + 20));
}

/* False if the command is not one of PWB's own. */
static bool run_pwb_command(int letter)
{
    if (letter == 'G' || letter == 'V')
        run_global(letter);
    else if (letter == 'h')
        append_date();
    else if (letter == 'P' && !range.given && *cursor == '\0')
        prompting = !prompting;
    else
        return false;
    return true;
}

static void dispatch(int letter)
{
    switch (letter) {
    case '\0':
        default_to(current_line + 1, current_line + 1);
        print_lines(range.last, range.last, false);
        break;
    case 'a':
        parse_suffix();
        append_input(range.last);
        break;
    case 'g':
    case 'v':
        run_global(letter);
        break;
    case 'j':
        default_to(current_line, current_line + 1);
        run_on_lines(letter);
        break;
    case 'r':
        read_command(range.given ? range.last : last_line);
        break;
    case 'w':
    case 'W':
        default_to(1, last_line);
        need_lines();
        write_command(&range, letter == 'w' ? "w" : "a");
        break;
    case '=':
        parse_suffix();
        printf("%d\n", range.given ? range.last : last_line);
        break;
    default:
        if (strchr("eEfqQ!", letter))
            run_plain(letter);
        else
            run_on_lines(letter);
    }
}

void run_command(void)
{
    suffix = 0;
    parse_range(&range);
    int letter = *cursor != '\0' ? *cursor++ : '\0';
    if (!PWB || !run_pwb_command(letter))
        dispatch(PWB && letter == 'z' ? 'w' : letter);
    if (suffix != 0)
        print_lines(current_line, current_line, suffix == 'l');
}
