/* How the shell of Mashey's 1976 paper reads and runs a line.
 * The other two shells of the family have the same list: compare them. */
#pragma once

#define WORLD "/worlds/mashey"

/* Words */
#define MOST_WORDS 45
#define DOUBLE_QUOTES_SUBSTITUTE true
#define SINGLE_QUOTES_SUBSTITUTE true
#define UNKNOWN_PARAMETER_VANISHES false /* or else only its $ does */
#define BACKSLASH_ACTS_IN_VALUES true
#define HAS_AND_OR false

/* Children */
#define WAITS_FOR_WHOLE_PIPELINE true /* or else for its last command */
#define ALWAYS_NUMBERS_BACKGROUND false /* or else only at a terminal */
#define LAST_NAMED_SIGNAL SIGTERM

/* Errors */
#define FINISHES_LINE_AFTER_ERROR true
#define ERRORS_SPARE_THE_CALLER true /* under -c and -t, descriptor 0 is not sought to its end */
#define CANNOT_OPEN_FILE "cannot open: %s"

/* Conditions and searches */
#define PROPERTY_LETTERS "rw"
#define COMPARES_NUMBERS true
#define COMPARISON_COMES_FIRST true
#define CONTINUED_LINES_ARE_SKIPPED_WHOLE true
