/* arg, args, argsto, nargs and quote. */
#include "internal.h"
#include <ctype.h>

#define ALL 32767

static int number_at(char **arguments, int index, int otherwise)
{
    for (; *arguments; arguments++) {
        if (index-- == 0)
            return to_int(*arguments);
    }
    return otherwise;
}

/* The words of the level that arguments[index] counts up to, from word `first` on. */
static char **words_from(int first, char **arguments, int index)
{
    static char *none[1];
    int levels_up = number_at(arguments, index, 1);
    char **words = levels_up >= 0 && levels_up < level->number ? level[-levels_up].arguments : NULL;
    if (!words || first < 0)
        return none;
    for (; first > 0 && *words; first--)
        words++;
    return words;
}

void do_arg(char **arguments)
{
    if (!arguments[0])
        return;
    const char *word = *words_from(to_int(arguments[0]), arguments, 1);
    print_line(word ? word : "");
}

void do_args(char **arguments)
{
    int number = number_at(arguments, 0, 1), last = number_at(arguments, 1, ALL);
    for (char **word = words_from(number, arguments, 2); *word && number++ <= last; word++)
        print_line(*word);
}

void do_argsto(char **arguments)
{
    if (!arguments[0])
        refuse("Usage: argsto <delim> [<count> [<start> [<levels>]]]");
    int groups_ahead = number_at(arguments, 1, 0);
    for (char **word = words_from(number_at(arguments, 2, 1), arguments, 3); *word; word++) {
        if (equal(*word, arguments[0]))
            groups_ahead--;
        else if (groups_ahead == 0)
            print_line(*word);
    }
}

void do_nargs(char **arguments)
{
    int count = 0;
    for (char **word = words_from(1, arguments, 0); *word; word++)
        count++;
    print_number(count);
}

/* A quote opens at the first character that might need one, and changes only when it must. */
static void add_quoted(const char *s)
{
    int open = 0;
    if (*s == '\0')
        text_append(&output, "\"\"");
    for (; *s != '\0'; s++) {
        if (open ? *s == open : !isalnum(*s)) {
            if (open)
                text_add(&output, open);
            text_add(&output, open = *s == '"' ? '\'' : '"');
        }
        text_add(&output, *s);
    }
    if (open)
        text_add(&output, open);
}

void do_quote(char **arguments)
{
    (void)arguments;
    for (const char *line; (line = input_line()) != NULL; print_line(""))
        add_quoted(line);
}
