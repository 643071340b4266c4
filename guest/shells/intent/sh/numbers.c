/* Signed decimal numbers of 32 bits. Short ones keep to `int`, which is far quicker. */
#include <ctype.h>
#include <stdio.h>

#include "shell.h"

#define LARGEST 2147483647UL
#define LARGEST_SHORT 32767

bool parse_number(const char *text, long *number)
{
    bool negative = *text == '-';
    if (negative || *text == '+')
        text++;
    if (*text == '\0')
        return false;
    int start = 0;
    while (isdigit(*text) && start < LARGEST_SHORT / 10)
        start = start * 10 + (*text++ - '0');
    unsigned long size = start;
    while (isdigit(*text) && size <= LARGEST / 10)
        size = size * 10 + (*text++ - '0');
    *number = negative ? -size : size;
    return *text == '\0' && size <= LARGEST + negative;
}

char *format_number(long number)
{
    char digits[12], *end = digits + sizeof digits, *start = end;
    if (number < 0 || number > LARGEST_SHORT) {
        snprintf(digits, sizeof digits, "%ld", number);
        return copy_string(digits);
    }
    int rest = number;
    do
        *--start = '0' + rest % 10;
    while ((rest /= 10) != 0);
    return arena_strndup(&scratch, start, end - start);
}
