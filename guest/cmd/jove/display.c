/* Works out what the screen should show. A line takes one row: a long one ends in `!`, and slides
 * sideways while the point is in its hidden part. */
#include "jove.h"
#include <stdio.h>
#include <string.h>

#define WIDTH (COLUMNS - 1)
#define SLIDE 40
#define HELP "^X^S save   ^X^C leave   ^S search   ^K kill   ^Y yank   Esc ? Return: all keys"

/* Most keys change one line or none, and a slow processor should then look at no more. */
static enum { NOTHING, ONE_LINE, EVERYTHING } stale = EVERYTHING;
static Position stale_line;
static char message[ROW_SIZE], row_text[ROW_SIZE];

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
}

const char *pending_message(void)
{
    return message;
}

void redraw_all(void)
{
    stale = EVERYTHING;
}

void note_change(const Buffer *buffer, Position at, bool spans_lines)
{
    if (!is_shown(buffer) || stale == EVERYTHING)
        return;
    Position line = line_start(buffer, at);
    bool shown_twice = window_count == 2 && windows[0].buffer == windows[1].buffer;
    stale = spans_lines || shown_twice || (stale == ONE_LINE && line != stale_line) ? EVERYTHING : ONE_LINE;
    stale_line = line;
}

/* Fills `row_text` with a line, from the column `offset` on. */
static void render_line(const Buffer *buffer, Position at, unsigned offset)
{
    Glyph glyph;
    char *out = row_text;
    for (unsigned column = 0; at < buffer->length && byte_at(buffer, at) != '\n'; at += glyph.size) {
        glyph_at(&glyph, buffer, at, column);
        unsigned next = column + glyph.width;
        if (next > offset + WIDTH || out + sizeof glyph.text + 1 >= row_text + ROW_SIZE) {
            *out++ = '!';
            break;
        }
        if (column >= offset) {
            for (const char *c = glyph.text; *c != '\0';)
                *out++ = *c++;
        } else {
            for (unsigned visible = offset; visible < next; visible++)
                *out++ = ' ';
        }
        column = next;
    }
    *out = '\0';
}

/* Fills `row_text` with as much of the text as fits, and returns its width. */
static int render_text(const char **text)
{
    Glyph glyph;
    int column = 0;
    row_text[0] = '\0';
    for (size_t left = strlen(*text), used = 0; left != 0; left -= glyph.size, *text += glyph.size) {
        make_glyph(&glyph, *text, left, column);
        if (column + glyph.width > WIDTH || used + sizeof glyph.text >= ROW_SIZE)
            break;
        used += strlen(strcpy(row_text + used, glyph.text));
        column += glyph.width;
    }
    return column;
}

int show_text(int row, const char *text)
{
    for (;; text++) {
        const char *rest = text;
        int width = render_text(&rest);
        if (*rest == '\0') {
            show_row(row, row_text, false);
            return width;
        }
        while ((text[1] & 0300) == 0200)
            text++;
    }
}

static void show_mode_line(const Window *shown)
{
    const Buffer *buffer = shown->buffer;
    char line[COLUMNS];
    const char *text = line;
    snprintf(line, sizeof line, " JOVE %c %s   %s", buffer->is_modified ? '*' : ' ', buffer->name,
             !buffer->path ? "[No file]" : buffer->path != buffer->name ? buffer->path : "");
    int padding = WIDTH - render_text(&text);
    char *end = row_text + strlen(row_text);
    memset(end, ' ', padding);
    end[padding] = '\0';
    show_row(shown->first_row + shown->rows, row_text, true);
}

/* The point's row in the window, or -1. */
static int row_of_point(const Window *shown)
{
    int row = 0;
    if (shown->point < shown->top)
        return -1;
    for (Position at = shown->top; at < shown->point; at++) {
        if (byte_at(shown->buffer, at) == '\n' && ++row == shown->rows)
            return -1;
    }
    return row;
}

/* With `hashes`, only notes each row's. */
static void render_window(const Window *shown, int slid_row, unsigned offset, unsigned *hashes)
{
    const Buffer *buffer = shown->buffer;
    Position at = shown->top;
    for (int row = shown->first_row; row < shown->first_row + shown->rows; row++) {
        render_line(buffer, at, row == slid_row ? offset : 0);
        if (hashes)
            hashes[row] = hash_row(row_text);
        else
            show_row(row, row_text, false);
        at = next_character(buffer, line_end(buffer, at));
    }
}

static void show_windows(int slid_row, unsigned offset)
{
    unsigned hashes[ROWS];
    for (Window *shown = windows; shown < windows + window_count; shown++) {
        shown->top = line_start(shown->buffer, shown->top);
        render_window(shown, slid_row, offset, hashes);
        reuse_rows(shown->first_row, shown->rows, hashes);
        render_window(shown, slid_row, offset, NULL);
    }
}

/* Scrolls if need be, and returns the point's row on the screen. */
static int bring_point_into_view(void)
{
    window->top = line_start(window->buffer, window->top);
    int row = row_of_point(window);
    if (row < 0) {
        centre_point(window);
        row = row_of_point(window);
    }
    return window->first_row + row;
}

void redisplay(void)
{
    static unsigned last_offset;
    static int last_row;
    static bool was_modified;
    const Buffer *buffer = window->buffer;
    int row = bring_point_into_view();
    unsigned column = column_of(buffer, window->point);
    unsigned offset = column < WIDTH ? 0 : (column - SLIDE / 2) / SLIDE * SLIDE;
    if (offset != last_offset || (offset != 0 && row != last_row) ||
        (stale == ONE_LINE && stale_line != line_start(buffer, window->point)))
        stale = EVERYTHING;
    if (stale == EVERYTHING)
        show_windows(row, offset);
    for (int i = 0; i < window_count && (stale == EVERYTHING || buffer->is_modified != was_modified); i++)
        show_mode_line(&windows[i]);
    if (*message != '\0')
        show_text(MESSAGE_ROW, message);
    else
        show_row(MESSAGE_ROW, HELP, false);
    if (stale == ONE_LINE) {
        render_line(buffer, stale_line, offset);
        show_row(row, row_text, false);
    }
    move_cursor(row, column - offset);
    stale = NOTHING;
    *message = '\0';
    last_offset = offset;
    last_row = row;
    was_modified = buffer->is_modified;
}
