#include "ed.h"
#include <string.h>

const char *cursor;

static Text line;
static const char *rest_of_list; /* each of its lines ends with a newline */

void read_from_list(const char *list)
{
    rest_of_list = list;
}

bool reading_list(void)
{
    return rest_of_list != NULL;
}

static bool next_line_of_list(void)
{
    if (*rest_of_list == '\0')
        return false;
    size_t length = strcspn(rest_of_list, "\n");
    text_clear(&line);
    text_append_bytes(&line, rest_of_list, length);
    rest_of_list += length + 1;
    return true;
}

/* Descriptor 0 may be the shell's command file, so nothing beyond the line is taken. */
bool next_line(void)
{
    check_signals();
    if (!reading_list())
        fflush(stdout);
    bool found = reading_list() ? next_line_of_list() : text_read_shared_line(&line, 0);
    check_signals();
    cursor = text_string(&line);
    return found;
}

bool accept(int c)
{
    bool present = *cursor == c;
    cursor += present;
    return present;
}
