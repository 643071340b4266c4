/* Line numbers. */
#include "ed.h"
#include <ctype.h>
#include <stdlib.h>

int first, last, addresses;
Regex pattern;

void read_pattern(int delimiter)
{
    if (delimiter == '\0')
        error("Bad syntax in pattern");
    if (*cursor != delimiter && *cursor != '\0') {
        const char *end = swt_compile(&pattern, cursor, delimiter);
        if (!end)
            error("Bad syntax in pattern");
        cursor = end;
    } else if (pattern.count == 0) {
        error("No saved pattern -- sorry");
    }
    cursor += *cursor == delimiter;
}

int read_mark_name(int otherwise)
{
    return *cursor != '\0' ? *cursor++ : otherwise;
}

static int search_pattern(int delimiter)
{
    read_pattern(delimiter);
    int line = buffer_search(&pattern, delimiter == '/' ? 1 : -1);
    if (line == 0)
        error("No line matching that pattern could be found");
    return line;
}

static int search_mark(int direction)
{
    static int name = NO_NAME;
    name = read_mark_name(name);
    for (int line = current_line, left = last_line; left > 0; left--) {
        line += direction;
        line = line > last_line ? 1 : line < 1 ? last_line : line;
        if (*name_of(line) == name)
            return line;
    }
    error("I can't find a line with that mark name");
}

/* term = number | "." | "$" | "^" | "/" pattern "/" | "\" pattern "\" | ">" name | "<" name */
static bool read_term(long *value)
{
    cursor = skip_blanks(cursor);
    if (isdigit(*cursor))
        *value = strtol(cursor, (char **)&cursor, 10);
    else if (accept('.'))
        *value = current_line;
    else if (accept('$'))
        *value = last_line;
    else if (accept('^'))
        *value = current_line - 1;
    else if (*cursor == '/' || *cursor == '\\')
        *value = search_pattern(*cursor++);
    else if (*cursor == '>' || *cursor == '<')
        *value = search_mark(*cursor++ == '>' ? 1 : -1);
    else
        return false;
    return true;
}

/* address = [ term ] { [ "+" | "-" ] term }. A sign alone counts one line. */
int read_address(void)
{
    long line, term;
    if (!read_term(&line)) {
        if (*cursor != '+' && *cursor != '-')
            return -1;
        line = current_line;
    }
    for (;;) {
        cursor = skip_blanks(cursor);
        bool minus = accept('-'), sign = minus || accept('+');
        if (!read_term(&term)) {
            if (!sign)
                break;
            term = 1;
        }
        line += minus ? -term : term;
    }
    if (line < 0 || line > last_line)
        error("Line number out of range (< 0 or > $)");
    return (int)line;
}

void read_addresses(void)
{
    first = last = current_line;
    addresses = 0;
    for (int line; (line = read_address()) >= 0;) {
        first = addresses++ == 0 ? line : last;
        last = line;
        if (accept(';'))
            current_line = line;
        else if (!accept(','))
            break;
    }
}

void default_range(int from, int to)
{
    if (addresses == 0) {
        first = from;
        last = to;
    }
    if (first > last)
        error("Line numbers in backward order");
    if (first < 1)
        error("Line number out of range (< 0 or > $)");
}
