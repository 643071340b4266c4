#include "pl1.h"

#include <ctype.h>
#include <string.h>

#include "../terminal/screen.h"

#define TEXT_SIZE 260
#define HAS_BIT_OFFSET FAR(010000, 0)

/* Takes the characters of one argument, as many as the next one says. They may start in the middle of a word. */
static char *get_string(const Argument *a, char *to)
{
    int skipped = (a[0].at & HAS_BIT_OFFSET) && a[0].bit >> 15;

    get_text(a[0].at, get(a[1]) + skipped, to, TEXT_SIZE);
    return memmove(to, to + skipped, strlen(to + skipped) + 1);
}

int concatenate(const Argument *a)
{
    enum { LEFT, RIGHT = 2, RESULT = 4 };
    char text[2 * TEXT_SIZE];

    get_string(&a[RIGHT], strchr(get_string(&a[LEFT], text), '\0'));
    put_varying(a[RESULT].at, text);
    return 0;
}

int find_substring(const Argument *a)
{
    enum { WHOLE, PART = 2 };
    char whole[TEXT_SIZE], part[TEXT_SIZE];
    const char *found = strstr(get_string(&a[WHOLE], whole), get_string(&a[PART], part));

    return found && *part ? found - whole + 1 : 0;
}

static void put_at_most(const Argument *result, char *text, int most)
{
    if (most < (int)strlen(text))
        text[most > 0 ? most : 0] = '\0';
    put_varying(result->at, text);
}

int assign_varying(const Argument *a)
{
    enum { TEXT, RESULT = 2, ROOM };
    char text[TEXT_SIZE];

    put_at_most(&a[RESULT], get_string(&a[TEXT], text), get(a[ROOM]));
    return 0;
}

int take_substring(const Argument *a)
{
    enum { TEXT, START = 2, LENGTH, RESULT };
    char text[TEXT_SIZE];
    unsigned length = strlen(get_string(&a[TEXT], text)), skipped = get(a[START]) - 1;

    put_at_most(&a[RESULT], text + (skipped < length ? skipped : length), get(a[LENGTH]));
    return 0;
}

int trim_blanks(const Argument *a)
{
    enum { TEXT, ENDS = 2, RESULT };
    enum { AT_RIGHT = 040000 };
    char text[TEXT_SIZE];
    int ends = get(a[ENDS]), length = strlen(get_string(&a[TEXT], text));

    while ((ends & AT_RIGHT) && length && text[length - 1] == ' ')
        text[--length] = '\0';
    put_varying(a[RESULT].at, text + (ends < 0 ? strspn(text, " ") : 0));
    return 0;
}

/* `%.` ends the format and the line, and `%$` the format alone. Widths are ignored. */
int print_formatted(const Argument *a)
{
    char format[TEXT_SIZE], text[TEXT_SIZE];
    const Argument *next = a + 2, *end = a + 8;

    for (const char *c = get_string(a, format); *c; c++) {
        if (*c != '%') {
            show(*c);
            continue;
        }
        do
            c++;
        while (isdigit(*c) || *c == ':');
        if (*c == '$')
            return 0;
        if (*c == '.' || !*c)
            break;
        if (*c == '/' || *c == '\\') {
            say("\n");
        } else if (next + 1 >= end || is_omitted(*next)) {
            show('?');
        } else if (*c == 'a') {
            int length = strlen(get_string(next, text));
            while (length && text[length - 1] == ' ')
                length--;
            say("%.*s", length, text);
            next += 2;
        } else if (*c == 'v') {
            say("%s", get_varying(next++->at, text, sizeof text));
        } else {
            say(*c == 'o' ? "%o" : "%d", get(*next++));
        }
    }
    say("\n");
    return 0;
}
