/* The two layers under the editor's buffer. */
#pragma once
#include <text.h>

/* Where the text of a line lies in the temporary file. No two lines share a place. */
typedef struct {
    unsigned block;
    unsigned offset; /* and LINE_FLAGGED */
} Line;

#define LINE_FLAGGED 0100000U

typedef struct {
    bool set;
    Line line;
} Mark;

extern Mark line_marks[]; /* buffer.c */

/* scratch.c: the temporary file, to which text is only ever added. */
void scratch_add(Line *line, const char *bytes, size_t count);
void scratch_fetch(const Line *line, Text *text);
void scratch_clear(void);

/* table.c: the lines in order, from 1 to last_line. A pointer lasts until the table changes. */
Line *table_line(int number);
void table_insert(int after, const Line *line);
void table_remove(int first, int last);
