/* The `read` command. */
#include <unistd.h>

#include "syntax.h"

static bool is_separator(int c)
{
    return c != 0 && c != '\n' && c < ESCAPED && has_class(c, SEPARATOR);
}

/* A run of blanks parts two words, but any other separator ends one, even if it is empty. */
static int skip_blanks(int c)
{
    while ((c == ' ' || c == '\t') && is_separator(c))
        c = read_escaped(0);
    return c;
}

/* Starts with `c`, and returns the first character of what follows. */
static int read_field(int c, bool is_last)
{
    token.text.next = token.text.start; /* the lexer is idle */
    for (; c != 0 && c != '\n'; c = read_escaped(0)) {
        if (!is_last && is_separator(c))
            return skip_blanks(read_escaped(0));
        put(token.text, c & 0377);
    }
    return c;
}

int do_read(char **argv)
{
    char buffer[81];
    Source outer = source;
    for (char **name = ++argv; *name; name++)
        variable_named(*name);
    source_from_file(STDIN_FILENO, buffer, sizeof buffer);
    int c = read_escaped(0);
    /* A single name takes the line as it is. */
    if (argv[0] && argv[1])
        c = skip_blanks(c);
    if (!*argv)
        c = read_field(c, true);
    for (; *argv; argv++) {
        c = read_field(c, !argv[1]);
        terminate(token.text);
        assign(variable_named(*argv), token.text.start);
    }
    return_unread_input();
    source = outer;
    return c == 0;
}
