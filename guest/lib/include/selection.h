/* Printing the lines of files that pass a test, as grep and its kin do. */
#pragma once
#include <text.h>

#define STATUS_TROUBLE 2

typedef struct {
    const char *command; /* what starts a diagnostic; NULL for PWB's wording */
    bool inverted, count_only, names_only, line_numbers, block_numbers, silent, no_names;
    bool whole_lines;
    Text pattern;
    char **files;        /* ended by NULL */
} Selection;

typedef bool LineTest(Text *line);

/* Returns whether any line was selected. */
bool select_lines(const Selection *selection, LineTest *matches, FILE *file, const char *name);

/* Reads egrep's or fgrep's arguments. `whole_letters` are the options that set `whole_lines`. */
void selection_read_arguments(Selection *selection, char **argv, const char *whole_letters);
/* Goes through the files, or else the standard input, and returns the command's status. */
int selection_print(Selection *selection, LineTest *matches);
