#pragma once
#include <text.h>

#define MOST_STOPS 40

typedef struct {
    int stops[MOST_STOPS + 1]; /* columns, from 1, in order and ended by 0 */
    Text format_line;          /* the line of a file that gave them, if one did */
    int margin;                /* what that line says of the margin */
} Tabs;

/* `first_line` is the input's, which the specification `--` refers to. A fault ends the program. */
void read_tabs(Tabs *tabs, const char *specification, const char *first_line);
/* The first stop to the right of a column, or 0. */
int next_stop(const Tabs *tabs, int column);
