/* A compiled basic regular expression: a row of items, each of which may be repeated. */
#pragma once
#include "ed.h"

#define UNBOUNDED 32767
#define SET_SIZE (256 / 8)

typedef enum { BYTE, ANY_BYTE, BYTE_SET, BACK_REFERENCE, OPEN, CLOSE, START, END, DONE } ItemKind;

typedef struct {
    ItemKind kind;
    int value; /* a byte, or the number of a group */
    int least, most;
    int span; /* how many items lie from a group's OPEN to its CLOSE */
    char *set;
    /* For an OPEN, while matching: where the current occurrence began, and which one it is. */
    const char *began;
    int occurrence;
} Item;

extern Item *pattern;
