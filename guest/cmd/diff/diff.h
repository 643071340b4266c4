#pragma once
#include <stdbool.h>

/* What is kept in memory of a file. Lines count from 0. */
typedef struct {
    int count;
    unsigned *hashes;
    bool *changed;
} Lines;

/* Old lines [x, x + width) against new lines [y, y + height). */
typedef struct {
    int x, width;
    int y, height;
} Box;

/* Shrinks the box past the lines that are equal at its start, and then at its end. */
void trim_equal_lines(const Lines *old, const Lines *new, Box *box);

/* Each marks the fewest lines of the box whose removal leaves the two with the same hashes.
 * The first is quick and chooses as the originals did, but gives up, with nothing marked, if
 * memory runs out. The second needs little memory, and is slow where the files are unlike. */
bool mark_by_candidates(Lines *old, Lines *new, const Box *box);
void mark_by_edit_graph(Lines *old, Lines *new, const Box *box);
