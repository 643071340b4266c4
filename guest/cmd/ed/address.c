#include "ed.h"
#include <ctype.h>
#include <edition.h>

#define LARGEST_NUMBER 32767

Regex pattern;

void parse_pattern(int delimiter)
{
    if (*cursor != delimiter && *cursor != '\0') {
        cursor = regex_compile(&pattern, cursor, delimiter, BY_EDITION(REGEX_PLAIN_RANGES, REGEX_COUNTS, 0));
        require(cursor != NULL);
    }
    require(pattern.items != NULL);
    accept(delimiter);
}

int parse_delimiter(void)
{
    require(*cursor != '\0' && (SIXTH || *cursor != ' '));
    return *cursor++;
}

static void skip_blanks(void)
{
    while (isblank(*cursor))
        cursor++;
}

static int parse_number(void)
{
    long number = 0;
    while (isdigit(*cursor)) {
        number = number * 10 + (*cursor++ - '0');
        require(number <= LARGEST_NUMBER);
    }
    return number;
}

static int found(int line)
{
    require(line != 0);
    return line;
}

/* base: number | '.' | '$' | "'" letter | '/' pattern '/' | '?' pattern '?' */
static bool parse_base(int *line)
{
    if (isdigit(*cursor)) {
        *line = parse_number();
    } else if (accept('.')) {
        *line = current_line;
    } else if (accept('$')) {
        *line = last_line;
    } else if (accept('\'')) {
        require(islower(*cursor));
        *line = found(buffer_marked(*cursor++ - 'a'));
    } else if (*cursor == '/' || *cursor == '?') {
        int delimiter = *cursor++;
        parse_pattern(delimiter);
        *line = found(buffer_search(&pattern, delimiter == '/' ? 1 : -1));
    } else {
        return false;
    }
    return true;
}

/* offset: ('+' | '-' | '^') [number] | number */
static bool parse_offset(int *offset)
{
    skip_blanks();
    bool backwards = accept('-') || accept('^');
    if (!backwards && !accept('+') && !isdigit(*cursor))
        return false;
    skip_blanks();
    *offset = isdigit(*cursor) ? parse_number() : 1;
    if (backwards)
        *offset = -*offset;
    return true;
}

/* address: [base] offset*   False if there is nothing of either. */
bool parse_address(int *line)
{
    int base = current_line, offset;
    skip_blanks();
    bool given = parse_base(&base);
    long sum = base;
    for (; parse_offset(&offset); given = true)
        sum += offset;
    require(sum >= 0 && sum <= last_line);
    if (given)
        *line = sum;
    return given;
}

/* range: [address ((',' | ';') address)*]   Only the last two count. */
void parse_range(Range *range)
{
    range->last = current_line;
    range->given = parse_address(&range->last);
    range->first = range->last;
    while (range->given && (*cursor == ',' || *cursor == ';')) {
        if (*cursor++ == ';')
            current_line = range->last;
        range->first = range->last;
        parse_address(&range->last);
    }
    require(range->first <= range->last);
}
