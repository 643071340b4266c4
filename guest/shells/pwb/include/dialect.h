/* How the shell of PWB/UNIX 1.0, of 1977, reads and runs a line.
 * The other two shells of the family have the same list: compare them. */
#pragma once

#define WORLD "/worlds/pwb"

/* Words */
#define MOST_WORDS 45
#define DOUBLE_QUOTES_SUBSTITUTE true
#define SINGLE_QUOTES_SUBSTITUTE false
#define UNKNOWN_PARAMETER_VANISHES true /* or else only its $ does */
#define BACKSLASH_ACTS_IN_VALUES true
#define HAS_AND_OR true

/* Children */
#define WAITS_FOR_WHOLE_PIPELINE true /* or else for its last command */
#define ALWAYS_NUMBERS_BACKGROUND false /* or else only at a terminal */
#define LAST_NAMED_SIGNAL SIGTERM

/* Errors */
#define FINISHES_LINE_AFTER_ERROR true
#define ERRORS_SPARE_THE_CALLER true /* under -c and -t, descriptor 0 is not sought to its end */
#define CANNOT_OPEN_FILE "cannot open: %s"

/* Conditions and searches */
#define PROPERTY_LETTERS "rwfdsnz"
#define COMPARES_NUMBERS true
#define COMPARISON_COMES_FIRST true
#define CONTINUED_LINES_ARE_SKIPPED_WHOLE true
