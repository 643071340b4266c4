/* The commands that were typed. A saved history is a version line, then one command a line. */
#include "session.h"
#include "variables.h"
#include <alloc.h>
#include <fdio.h>
#include <stdlib.h>

#define MOST_EVENTS 128
#define MOST_CHARACTERS 8192
#define FORMAT "# swt history, format 1"

bool history_on;
int first_event = 1, event_count;
static char *events[MOST_EVENTS];
static size_t characters;

const char *history_event(int number)
{
    bool known = number >= first_event && number - first_event < event_count;
    return known ? events[number - first_event] : NULL;
}

static void forget_oldest(void)
{
    characters -= strlen(events[0]);
    free(events[0]);
    memmove(events, events + 1, --event_count * sizeof *events);
    first_event++;
}

void remember_command(const char *line)
{
    size_t length = strlen(line);
    if (length > MOST_CHARACTERS)
        fail("history buffer overflow");
    while (event_count == MOST_EVENTS || characters + length > MOST_CHARACTERS)
        forget_oldest();
    events[event_count] = xstrdup(line);
    event_count++;
    characters += length;
}

void clear_history(void)
{
    while (event_count > 0)
        forget_oldest();
    first_event = 1;
}

static bool write_history(int fd)
{
    bool whole = write_string(fd, FORMAT "\n");
    for (int i = 0; i < event_count; i++)
        whole = whole && write_string(fd, events[i]) && write_string(fd, "\n");
    return whole;
}

bool save_history(const char *pathname)
{
    return replace_file(pathname, write_history);
}

bool restore_history(const char *pathname)
{
    Text *line = &new_channel()->held;
    Channel *file = open_channel(pathname);
    if (!file || !channel_read_line(file, line) || !equal(line->chars, FORMAT))
        return false;
    clear_history();
    while (channel_read_line(file, line))
        remember_command(line->chars);
    return true;
}
