/* The s command. */
#include <ctype.h>

#include "ed.h"

static Text replacement; /* with its backslashes */
static int wanted;       /* which match to replace, from 1 */
static bool and_later;

static void parse_replacement(int delimiter)
{
    text_set(&replacement, "");
    while (*cursor != delimiter && *cursor != '\0') {
        if (accept('\\')) {
            if (isdigit(*cursor) && (*cursor == '0' || *cursor - '0' > pattern_groups))
                fail("no such group");
            text_add(&replacement, '\\');
        }
        if (*cursor != '\0')
            text_add(&replacement, *cursor++);
        else if (next_line())
            text_add(&replacement, '\n');
        else
            fail("the replacement is unfinished");
    }
    if (!accept(delimiter))
        cursor = "p";
}

static void parse_flags(void)
{
    wanted = 1;
    and_later = false;
    for (;;) {
        if (accept('g'))
            and_later = true;
        else if (isdigit(*cursor))
            wanted = parse_number();
        else if (!accept_suffix())
            break;
    }
    if (wanted == 0)
        fail("matches count from 1");
    parse_suffix();
}

static void add_replacement(Text *result, const RegexMatch *match)
{
    for (const char *c = replacement.chars; *c != '\0'; c++) {
        int group = *c == '&' ? 0 : -1;
        if (*c == '\\' && isdigit(*++c))
            group = *c - '0';
        if (group < 0)
            text_add(result, *c);
        else
            text_append_bytes(result, match->start[group], match->end[group] - match->start[group]);
    }
}

static bool substitute_in(Text *line, Text *result)
{
    const char *from = text_string(line), *end = from + line->length;
    const char *copied = from, *last_end = NULL;
    RegexMatch match;
    int number = 0;
    text_clear(result);
    while ((number < wanted || and_later) && from <= end && find_match(line, from, &match)) {
        /* An empty match straight after another match does not count. */
        if (match.end[0] != last_end && ++number >= wanted) {
            text_append_bytes(result, copied, match.start[0] - copied);
            add_replacement(result, &match);
            copied = match.end[0];
        }
        last_end = match.end[0];
        from = last_end + (last_end == match.start[0]);
    }
    text_append_bytes(result, copied, end - copied);
    return number >= wanted;
}

void substitute_command(const Range *range)
{
    static Text result;
    int delimiter = parse_delimiter();
    parse_pattern(delimiter);
    if (!accept(delimiter))
        fail("there is no replacement");
    parse_replacement(delimiter);
    parse_flags();
    bool changed = false;
    for (int line = range->first, last = range->last; line <= last; line++) {
        if (!substitute_in(buffer_line(line), &result))
            continue;
        if (!changed)
            begin_change();
        changed = true;
        buffer_replace(line, &result);
        last += current_line - line;
        line = current_line;
    }
    if (!changed && !global_list)
        fail("nothing matches");
    if (!changed)
        suffix = 0;
}
