#pragma once
#include <stdbool.h>
#include <stdio.h>
#include <text.h>

/* Here a line is a pointer to bytes that end with a newline. */

/* order.c: the keys, and the comparison of lines. */
extern bool unique;
extern int field_separator; /* 0 if fields are parted by blanks */
/* For the latest key, or for all if there is none yet. False if the letter is unknown. */
bool set_option(int letter);
/* These take what follows the + or -, and return false if it is bad. */
bool start_key(const char *position);
bool end_key(const char *position);
void finish_keys(void);
int compare_lines(const char *a, const char *b);

/* merge.c: sorted runs. Any number can be added; the streams are closed when they are spent. */
extern const char *temporary_directory;
void add_run(FILE *run);
bool have_runs(void);
void merge_runs(FILE *output);
/* Merges the runs into one in a temporary file, so that none of them need be kept. */
void collapse_runs(void);
/* What is written between these two becomes a run. */
FILE *start_temporary_run(void);
void finish_temporary_run(FILE *output);

/* Reads a line, and keeps its newline. */
bool read_whole_line(Text *line, FILE *input);

/* batch.c: sorting as much as fits in memory. */
void add_to_batches(FILE *input);
/* Writes all that was added, in order. */
void write_batches(FILE *output);
