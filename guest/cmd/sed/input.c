#include "sed.h"
#include <edition.h>
#include <message.h>

long line_number;

static char **unopened;
static FILE *current;

void start_input(char **names)
{
    unopened = names;
    current = *names ? NULL : stdin;
}

/* Looks ahead only when asked, so that a line typed at a terminal is answered at once. */
bool at_last_line(void)
{
    while (!current || (current->unread <= 0 && ungetc(getc(current), current) == EOF)) {
        if (!*unopened)
            return true;
        if (current)
            fclose(current);
        current = fopen(*unopened, "r");
        if (!current && PWB) {
            fflush(stdout);
            die(STATUS_TROUBLE, "Can't open %s", *unopened);
        }
        if (!current)
            complain("Can't open %s", *unopened);
        unopened++;
    }
    return false;
}

bool read_input(Text *line)
{
    if (at_last_line())
        return false;
    line_number++;
    return text_read_line(line, current);
}
