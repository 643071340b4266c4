/* Mark names, and the lines that `u` brings back. */
#include "ed.h"
#include <fdio.h>
#include <unistd.h>

static Text names; /* a character a line; empty until some line is named */
static FILE *limbo;
static int limbo_count;

char *name_of(int line)
{
    while (names.length < (size_t)last_line)
        text_add(&names, NO_NAME);
    return &names.chars[line - 1];
}

void adjust_names(int after)
{
    int change = last_line - (int)names.length;
    if (names.length == 0)
        return;
    if (change > 0) {
        text_reserve(&names, change);
        memmove(names.chars + after + change, names.chars + after, names.length - after);
        memset(names.chars + after, NO_NAME, change);
    } else {
        memmove(names.chars + after, names.chars + after - change, last_line - after);
    }
    names.length = last_line;
}

void insert_line(int after, Text *text)
{
    buffer_insert(after, text_string(text), text->length);
    adjust_names(after);
}

static FILE *set_aside(int from, int to)
{
    int fd = open_temporary("/tmp");
    FILE *file = fd < 0 ? NULL : fdopen(dup(fd), "w");
    if (file)
        buffer_write(from, to, file);
    if (!file || fclose(file) == EOF) {
        close(fd);
        temporary_file_failed();
    }
    lseek(fd, 0, SEEK_SET);
    return fdopen(fd, "r");
}

void delete_lines(int from, int to)
{
    FILE *deleted = set_aside(from, to);
    if (limbo)
        fclose(limbo);
    limbo = deleted;
    limbo_count = to - from + 1;
    buffer_delete(from, to);
    adjust_names(from - 1);
}

static void reverse_names(int from, int to)
{
    for (; from < to; from++, to--) {
        char held = *name_of(from);
        *name_of(from) = *name_of(to);
        *name_of(to) = held;
    }
}

void move_lines(int from, int to, int after)
{
    if (after >= from && after < to)
        error("I'm sure you don't want to move a group into itself");
    buffer_move(from, to, after);
    if (names.length == 0)
        return;
    /* Two neighbouring stretches change places. */
    int start = after < from ? after + 1 : from, end = after < from ? to : after;
    int middle = after < from ? from - 1 : to;
    reverse_names(start, middle);
    reverse_names(middle + 1, end);
    reverse_names(start, end);
}

void undelete(bool replacing)
{
    int count = limbo_count;
    if (!limbo)
        error("No lines have been deleted since last undelete");
    buffer_read(last, limbo);
    adjust_names(last);
    fclose(limbo);
    limbo = NULL;
    if (replacing && first > 0) {
        delete_lines(first, last);
        current_line = first + count - 1;
    }
}
