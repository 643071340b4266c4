#pragma once
#include <stdbool.h>

/* What is kept in memory of a file. Lines count from 0. */
typedef struct {
    int count;
    unsigned *hashes;
    bool *changed;
} Lines;

/* Marks the fewest lines whose removal leaves the two with the same hashes. */
void mark_changes(Lines *old, Lines *new);
