/* The one or two windows, and which buffer each shows. */
#include "jove.h"
#include <string.h>

#define WHOLE (ROWS - 2)
#define HALF (ROWS / 2 - 1)
#define OVERLAP 2 /* lines that stay on the screen from page to page */

Window windows[2] = {{.rows = WHOLE}}, *window = windows;
int window_count = 1;
Buffer *last_buffer;

bool is_shown(const Buffer *buffer)
{
    return windows[0].buffer == buffer || (window_count == 2 && windows[1].buffer == buffer);
}

static Position lines_back(const Buffer *buffer, Position at, int count)
{
    for (at = line_start(buffer, at); count > 0 && at != 0; count--)
        at = line_start(buffer, at - 1);
    return at;
}

static Position lines_on(const Buffer *buffer, Position line, int count)
{
    for (Position end; count > 0 && (end = line_end(buffer, line)) < buffer->length; count--)
        line = end + 1;
    return line;
}

void centre_point(Window *shown)
{
    shown->top = lines_back(shown->buffer, shown->point, shown->rows / 2);
    redraw_all();
}

static void show(Buffer *buffer)
{
    window->buffer = buffer;
    window->point = buffer->point < buffer->length ? buffer->point : buffer->length;
    if (buffer->first_line != 0)
        go_to_line(buffer->first_line);
    buffer->first_line = 0;
    centre_point(window);
}

bool visit(Buffer *buffer)
{
    Buffer *old = window->buffer;
    if (!buffer || buffer == old)
        return buffer != NULL;
    if (old)
        old->point = window->point;
    window->buffer = NULL; /* so that the old buffer's room can be taken */
    bool is_readable = buffer->is_read || read_file(buffer);
    if (is_readable) {
        last_buffer = old;
        show(buffer);
    } else if (old) {
        if (!old->is_read)
            read_file(old);
        show(old);
    }
    return is_readable;
}

void select_buffer(void)
{
    char name[ANSWER_SIZE];
    if (!ask("Buffer (Return for the last): ", name, true))
        return;
    if (*name == '\0') {
        visit(last_buffer ? last_buffer : window->buffer->next);
        return;
    }
    Buffer *named = NULL;
    for (Buffer *buffer = killed.next; buffer; buffer = buffer->next) {
        if ((buffer->path && strcmp(buffer->path, name) == 0) || (!named && strcmp(buffer->name, name) == 0))
            named = buffer;
    }
    if (!named)
        say("There is no buffer %s. ^X^B lists them.", name);
    visit(named);
}

void split_window(void)
{
    if (window_count == 2) {
        say("There can be only two windows.");
        return;
    }
    window_count = 2;
    window->rows = HALF;
    windows[1] = *window;
    windows[1].first_row = HALF + 1;
    windows[1].rows = WHOLE - HALF - 1;
    redraw_all();
}

void one_window(void)
{
    if (window_count == 2) {
        const Window *other = &windows[window == windows];
        other->buffer->point = other->point;
    }
    windows[0] = *window;
    window = windows;
    window_count = 1;
    window->first_row = 0;
    window->rows = WHOLE;
    redraw_all();
}

void other_window(void)
{
    window = &windows[window_count == 2 && window == windows];
    redraw_all();
}

void next_page(void)
{
    window->top = lines_on(window->buffer, window->top, window->rows - OVERLAP);
    if (window->point < window->top)
        window->point = window->top;
    redraw_all();
}

void previous_page(void)
{
    window->top = lines_back(window->buffer, window->top, window->rows - OVERLAP);
    Position last = lines_on(window->buffer, window->top, window->rows - 1);
    if (window->point > line_end(window->buffer, last))
        window->point = last;
    redraw_all();
}

void redraw_display(void)
{
    clear_screen();
    centre_point(window);
}
