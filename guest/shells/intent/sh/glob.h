/* The patterns of section 7 of the guide. */
#pragma once
#include "shell.h"

typedef enum { LITERAL, ANY, SET, CHOICE } PieceKind;

/* A pattern is a chain of these, in scratch memory. NULL matches the empty string. */
typedef struct Piece {
    struct Piece *next;
    PieceKind kind;
    const char *text;           /* a literal, or what follows a set's `[` */
    size_t width;               /* of one occurrence, unless it is a choice */
    struct Piece *alternatives; /* each is a single piece */
    bool optional, repeated, lazy;
} Piece;

/* pattern.c. Syntax that is out of place stands for itself, so there are no errors. */
Piece *compile_pattern(const char *source);
bool matches_whole(const Piece *pattern, const char *subject);
/* Where a match at the start of the subject ends, or NULL. */
const char *match_start(const Piece *pattern, const char *subject);

/* glob.c: adds the paths that match, in order. False if there are none. */
bool glob(const char *pattern, List *paths);
