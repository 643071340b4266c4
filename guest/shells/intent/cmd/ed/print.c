/* The commands l, n and p, and the same letters as suffixes. */
#include <ctype.h>
#include <string.h>

#include "ed.h"

#define FOLDED_WIDTH 72 /* with the backslash or the dollar */

int suffix;

int style_of(int letter)
{
    return letter == 'p' ? PLAINLY : letter == 'n' ? NUMBERED : letter == 'l' ? VISIBLY : 0;
}

bool accept_suffix(void)
{
    int style = style_of(*cursor);
    suffix |= style;
    cursor += style != 0;
    return style != 0;
}

void parse_suffix(void)
{
    do
        skip_blanks();
    while (accept_suffix());
    if (*cursor != '\0')
        fail("there is something after the command");
}

static void print_visibly(const Text *line)
{
    static const char escaped[] = "\\\a\b\f\r\t\v", letters[] = "\\abfrtv";
    int column = 0;
    for (size_t i = 0; i < line->length; i++) {
        int c = line->chars[i] & 0377;
        const char *known = c != '\0' ? strchr(escaped, c) : NULL;
        int width = known ? 2 : isprint(c) ? 1 : 4;
        if ((column += width) >= FOLDED_WIDTH) {
            puts("\\");
            column = width;
        }
        if (known)
            printf("\\%c", letters[known - escaped]);
        else
            printf(width == 1 ? "%c" : "\\%03o", c);
    }
    puts("$");
}

void print_lines(int first, int last, int style)
{
    if (first < 1)
        fail("there is no such line");
    for (int line = first; line <= last; line++) {
        check_interrupt();
        current_line = line;
        if (style & NUMBERED)
            printf("%d\t", line);
        if (style & VISIBLY)
            print_visibly(buffer_line(line));
        else
            text_write_line(buffer_line(line), stdout);
    }
}
