/* The operands, each of the form name=value. */
#include "dd.h"
#include <ctype.h>
#include <edition.h>
#include <message.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LIMIT 32767
#define COUNT(array) (sizeof array / sizeof *array)

Options options = {.input_size = BUFSIZ, .output_size = BUFSIZ, .files = 1};

int message_descriptor(void)
{
    return SIXTH ? STDOUT_FILENO : STDERR_FILENO;
}

_Noreturn void refuse(const char *reason, const char *subject)
{
    dprintf(message_descriptor(), "%s%s\n", reason, subject);
    exit(0);
}

/* What follows `prefix` in `s`, or NULL if that is not how it starts. */
static const char *after(const char *s, const char *prefix)
{
    return strncmp(s, prefix, strlen(prefix)) == 0 ? s + strlen(prefix) : NULL;
}

static long times(long value, long factor)
{
    if (factor >= LIMIT || value * factor >= LIMIT)
        die(1, "dd: argument %ld out of range", value * factor);
    return value * factor;
}

/* number: digits [k | b | w]... [x number] */
static int read_number(const char *text)
{
    long value = 1;
    char *rest = (char *)text;
    do {
        value = times(value, isdigit(*rest) ? strtol(rest, &rest, 10) : 0);
        for (; *rest != '\0' && strchr("kbw", *rest); rest++)
            value = times(value, *rest == 'k' ? 1024 : *rest == 'b' ? BUFSIZ : 2);
    } while ((*rest == 'x' || *rest == '*') && *++rest != '\0');
    if (*rest != '\0')
        refuse("not a number: ", text);
    return value;
}

static void read_conversions(const char *list)
{
    static const struct {
        const char *name;
        Code code;
        bool *flag;
    } known[] = {
        {"ascii", TO_ASCII, NULL},
        {"ebcdic", TO_EBCDIC, NULL},
        {"ibm", TO_IBM, NULL},
        {"lcase", SAME_CODE, &options.to_lower},
        {"ucase", SAME_CODE, &options.to_upper},
        {"swab", SAME_CODE, &options.swaps_bytes},
        {"noerror", SAME_CODE, &options.ignores_errors},
        {"sync", SAME_CODE, &options.pads_records},
    };
    while (*(list += strspn(list, ",")) != '\0') {
        size_t i = 0;
        while (!after(list, known[i].name)) {
            if (++i == COUNT(known))
                refuse("bad arg: ", list);
        }
        list += strlen(known[i].name);
        if (known[i].flag)
            *known[i].flag = true;
        else
            options.code = known[i].code;
    }
}

void read_operand(const char *operand)
{
    static const struct {
        const char *prefix;
        int *value;
    } numbers[] = {
        {"ibs=", &options.input_size}, {"obs=", &options.output_size}, {"bs=", &options.both_sizes},
        {"cbs=", &options.card_size},  {"skip=", &options.skip},       {"seek=", &options.seek},
        {"count=", &options.count},    {"files=", &options.files},
    };
    for (size_t i = 0; i < COUNT(numbers); i++) {
        if (after(operand, numbers[i].prefix)) {
            *numbers[i].value = read_number(after(operand, numbers[i].prefix));
            return;
        }
    }
    if (after(operand, "if="))
        options.input = after(operand, "if=");
    else if (after(operand, "of="))
        options.output = after(operand, "of=");
    else if (after(operand, "conv="))
        read_conversions(after(operand, "conv="));
    else
        refuse("bad arg: ", operand);
}
