#include <ctype.h>
#include <visible.h>

#define FOLD_COLUMN 71

/* Returns how many columns it took. */
static int write_character(int c, FILE *stream)
{
    if (c == '\t' || c == '\b') {
        fputs(c == '\t' ? "-\b>" : "-\b<", stream);
        return 1;
    }
    if (iscntrl(c) && c != '\n')
        return fprintf(stream, "\\%02o", c);
    fputc(c, stream);
    return 1;
}

void write_visibly(const Text *line, FILE *stream)
{
    int column = 0;
    for (size_t i = 0; i < line->length; i++) {
        if (column >= FOLD_COLUMN) {
            fputs("\\\n", stream);
            column = -1; /* in the Seventh Edition the later rows are one longer */
        }
        int c = line->chars[i] & 0377;
        column += write_character(c, stream);
        if (c == '\n')
            column = 0;
    }
    fputc('\n', stream);
}
