/* echo, take, drop, substr and index. */
#include "internal.h"
#include <swt_pattern.h>

char *joined(char **words)
{
    size_t size = 1;
    for (char **word = words; *word; word++)
        size += strlen(*word) + 1;
    char *text = net_alloc(size), *end = text;
    for (; *words; words++) {
        for (const char *s = *words; *s != '\0';)
            *end++ = *s++;
        if (words[1])
            *end++ = ' ';
    }
    return text;
}

void do_echo(char **arguments)
{
    for (; *arguments; arguments++) {
        const char *s = *arguments;
        if (!strchr(s, '@'))
            text_append(&output, s);
        else
            while (*s != '\0')
                text_add(&output, swt_escaped(&s));
        text_add(&output, arguments[1] ? ' ' : '\n');
    }
}

/* Prints characters `first` to `last`, counted from 1, or as many of them as there are. */
static void print_span(const char *s, long first, long last, int length)
{
    if (first < 1)
        first = 1;
    if (last > length)
        last = length;
    if (first <= last) {
        s = skip_characters(s, (int)first - 1);
        text_append_bytes(&output, s, skip_characters(s, (int)(last - first) + 1) - s);
    }
    print_line("");
}

static void take(const char *s, int length, char **counts)
{
    long count = to_int(counts[0]);
    print_span(s, count < 0 ? length + count + 1 : 1, count < 0 ? length : count, length);
}

static void drop(const char *s, int length, char **counts)
{
    long count = to_int(counts[0]);
    print_span(s, count < 0 ? 1 : count + 1, count < 0 ? length + count : length, length);
}

static void substr(const char *s, int length, char **counts)
{
    long start = to_int(counts[0]), count = to_int(counts[1]);
    if (start < 1)
        start += length + 1;
    print_span(s, count < 0 ? start + count + 1 : start, count < 0 ? start : start + count - 1,
               length);
}

/* Cuts the string or, if there is none, each line of input. */
static void cut(void (*how)(const char *, int, char **), char **counts, const char *s)
{
    if (s)
        how(s, count_characters(s), counts);
    else
        while ((s = input_line()) != NULL)
            how(s, count_characters(s), counts);
}

void do_take(char **arguments)
{
    if (!arguments[0])
        refuse("Usage: take <nchars> [ <string> ]");
    cut(take, arguments, arguments[1]);
}

void do_drop(char **arguments)
{
    if (!arguments[0])
        refuse("Usage: drop <nchars> [ <string> ]");
    cut(drop, arguments, arguments[1]);
}

void do_substr(char **arguments)
{
    if (!arguments[0] || !arguments[1])
        refuse("Usage: substr <start> <length> [ <string> ]");
    cut(substr, arguments, arguments[2]);
}

void do_index(char **arguments)
{
    if (!arguments[0] || !arguments[1])
        refuse("Usage: index <string> <character>");
    char *string = arguments[0], *character = arguments[1];
    *(char *)skip_characters(character, 1) = '\0';
    char *found = *character != '\0' ? strstr(string, character) : NULL;
    if (found)
        *found = '\0';
    print_number(found ? count_characters(string) + 1 : 0);
}
