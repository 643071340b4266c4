/* A pattern becomes a network of steps. A line is matched with a newline before it and after it,
 * which is what ^ and $ match. */
#pragma once
#include <text.h>

#define BYTE_VALUES 256
#define HAS_BIT(set, n) ((set)[(n) >> 3] >> ((n) & 7) & 1)
#define SET_BIT(set, n) ((set)[(n) >> 3] |= 1 << ((n) & 7))

typedef enum { ONE_BYTE, BYTE_SET, FORK, ACCEPT } StepKind;

typedef struct {
    StepKind kind;
    int next;
    int other;          /* a FORK's second way, or the byte that ONE_BYTE takes */
    unsigned char *set; /* a bit for each byte value */
} Step;

typedef struct {
    Step *steps;
    int count;
    int start;
} Network;

/* parse.c. A bad pattern ends the program. */
void parse_pattern(Network *network, const char *pattern);

/* match.c */
void prepare_to_match(const Network *network);
bool line_matches(Text *line);
