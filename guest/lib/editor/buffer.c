/* Changing the buffer. New text is stored before old text is let go, so a failure loses nothing. */
#include "store.h"
#include <editor.h>
#include <string.h>

int current_line;
bool buffer_changed;
Mark line_marks[EDITOR_MARKS];

static Mark replacement; /* the last, for undoing */
static Line replaced;
static int unflagged; /* no line up to this one is flagged */

static bool is_marked(const Mark *mark, const Line *line)
{
    return mark->set && mark->line.block == line->block &&
           ((mark->line.offset ^ line->offset) & ~LINE_FLAGGED) == 0;
}

static void note_change(int after)
{
    buffer_changed = true;
    if (unflagged > after)
        unflagged = after;
}

void buffer_clear(void)
{
    table_remove(1, last_line);
    scratch_clear();
    memset(line_marks, 0, sizeof line_marks);
    replacement.set = false;
    current_line = unflagged = 0;
}

Text *buffer_line(int line)
{
    static Text text;
    scratch_fetch(table_line(line), &text);
    return &text;
}

void buffer_insert(int after, const char *bytes, size_t count)
{
    Line line;
    scratch_add(&line, bytes, count);
    table_insert(after, &line);
    note_change(after);
    current_line = after + 1;
}

void buffer_delete(int first, int last)
{
    table_remove(first, last);
    note_change(first - 1);
    current_line = first <= last_line ? first : last_line;
}

static void reverse(int first, int last)
{
    for (; first < last; first++, last--) {
        Line *a = table_line(first), *b = table_line(last), held = *a;
        *a = *b;
        *b = held;
    }
}

/* Exchanges the lines up to `middle` with those after it. */
static void exchange(int first, int middle, int last)
{
    reverse(first, middle);
    reverse(middle + 1, last);
    reverse(first, last);
    note_change(first - 1);
}

void buffer_move(int first, int last, int after)
{
    if (after < first) {
        exchange(after + 1, first - 1, last);
        current_line = after + (last - first + 1);
    } else {
        exchange(first, last, after);
        current_line = after;
    }
}

/* Puts `new` in the place of a line, with its marks. */
static void supersede(int number, const Line *new)
{
    Line *line = table_line(number);
    for (Mark *mark = line_marks; mark < line_marks + EDITOR_MARKS; mark++) {
        if (mark->set && is_marked(mark, line))
            mark->line = *new;
    }
    *line = *new;
    buffer_changed = true;
    current_line = number;
}

static size_t line_length(const char *start, const char *end)
{
    const char *newline = memchr(start, '\n', end - start);
    return (newline ? newline : end) - start;
}

void buffer_replace(int line, const Text *text)
{
    const char *end = text->chars + text->length;
    size_t length = line_length(text->chars, end);
    Line first;
    scratch_add(&first, text->chars, length);
    int last = line;
    for (const char *at = text->chars + length; at != end; at += length) {
        length = line_length(++at, end);
        buffer_insert(last++, at, length);
    }
    replaced = *table_line(line);
    replaced.offset &= ~LINE_FLAGGED;
    replacement.set = true;
    replacement.line = first;
    supersede(line, &first);
    current_line = last;
}

bool buffer_undo_replace(int line)
{
    if (!is_marked(&replacement, table_line(line)))
        return false;
    supersede(line, &replaced);
    return true;
}

void buffer_mark(int mark, int line)
{
    line_marks[mark].set = true;
    line_marks[mark].line = *table_line(line);
}

int buffer_marked(int mark)
{
    int line = last_line;
    while (line > 0 && !is_marked(&line_marks[mark], table_line(line)))
        line--;
    return line;
}

void buffer_flag(int line)
{
    table_line(line)->offset |= LINE_FLAGGED;
    unflagged = 0;
}

int buffer_take_flagged(void)
{
    while (unflagged < last_line) {
        Line *line = table_line(++unflagged);
        if (line->offset & LINE_FLAGGED) {
            line->offset &= ~LINE_FLAGGED;
            return unflagged;
        }
    }
    return 0;
}
