/* Text in the temporary file is never overwritten, so a copy of the table is a copy of the buffer. */
#include "store.h"
#include <alloc.h>
#include <editor.h>
#include <string.h>

static Line *saved;
static int saved_count, saved_current;
static Mark saved_marks[EDITOR_MARKS];

void buffer_checkpoint(void)
{
    saved = xresize(saved, last_line + 1, sizeof *saved);
    for (int line = 1; line <= last_line; line++)
        saved[line - 1] = *table_line(line);
    saved_count = last_line;
    saved_current = current_line;
    memcpy(saved_marks, line_marks, sizeof saved_marks);
}

/* A mark that followed its line into a new text goes back with it. */
static void restore_marks(void)
{
    for (int i = 0; i < EDITOR_MARKS; i++) {
        Mark held = line_marks[i];
        if (held.set && saved_marks[i].set && buffer_marked(i) == 0)
            line_marks[i] = saved_marks[i];
        saved_marks[i] = held;
    }
}

/* The table never gives pages back, so only the copy can fail to grow. */
void buffer_undo(void)
{
    int count = last_line, current = current_line;
    if (count > saved_count)
        saved = xresize(saved, count, sizeof *saved);
    for (int line = 1; line <= count; line++) {
        Line held = *table_line(line);
        *table_line(line) = saved[line - 1];
        saved[line - 1] = held;
    }
    for (int line = count; line < saved_count; line++)
        table_insert(line, &saved[line]);
    table_remove(saved_count + 1, last_line);
    current_line = saved_current;
    saved_count = count;
    saved_current = current;
    restore_marks();
    buffer_changed = true;
}
