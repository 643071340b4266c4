/* Addresses and ranges: sections 2.2.2 and 2.2.3 of the guide. */
#include <ctype.h>

#include "ed.h"

#define LARGEST_NUMBER 32767

int parse_number(void)
{
    long number = 0;
    while (isdigit(*cursor)) {
        if ((number = number * 10 + (*cursor++ - '0')) > LARGEST_NUMBER)
            fail("the number is too large");
    }
    return number;
}

static int search(int delimiter, int line)
{
    parse_pattern(delimiter);
    if (!accept(delimiter))
        cursor = "p";
    for (int left = last_line; left > 0; left--) {
        if (delimiter == '/')
            line = line == last_line ? 1 : line + 1;
        else
            line = line <= 1 ? last_line : line - 1;
        if (line_matches(line))
            return line;
    }
    fail("no line matches");
}

static int marked_line(void)
{
    int line = islower(*cursor) ? buffer_marked(*cursor++ - 'a') : 0;
    if (line == 0)
        fail("no line has that mark");
    return line;
}

/* address: [number | "." | "$" | "'" letter | search] { ("+" | "-") [number] }
 * `here` stands for the current line. */
static bool parse_address_from(int here, int *line)
{
    skip_blanks();
    const char *start = cursor;
    long sum = here;
    if (isdigit(*cursor))
        sum = parse_number();
    else if (accept('$'))
        sum = last_line;
    else if (accept('\''))
        sum = marked_line();
    else if (*cursor == '/' || *cursor == '?')
        sum = search(*cursor++, here);
    else
        accept('.');
    for (skip_blanks(); *cursor == '+' || *cursor == '-'; skip_blanks()) {
        bool forwards = *cursor++ == '+';
        skip_blanks();
        int offset = isdigit(*cursor) ? parse_number() : 1;
        sum += forwards ? offset : -offset;
    }
    if (sum < 0 || sum > last_line)
        fail("there is no such line");
    *line = sum;
    return cursor != start;
}

bool parse_address(int *line)
{
    return parse_address_from(current_line, line);
}

/* range: [address] [("," | ";") [address]] */
void parse_range(Range *range)
{
    bool has_first = parse_address(&range->first);
    range->given = has_first;
    range->last = range->first;
    if (*cursor != ',' && *cursor != ';')
        return;
    bool is_comma = *cursor++ == ',';
    if (!has_first && is_comma)
        range->first = 1;
    if (!parse_address_from(is_comma ? current_line : range->first, &range->last))
        range->last = has_first ? range->first : last_line;
    range->given = 2;
    if (range->last < range->first)
        fail("the range ends before it starts");
}
