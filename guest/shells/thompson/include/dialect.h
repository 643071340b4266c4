/* How the Sixth Edition's shell, of 1975, reads and runs a line.
 * The other two shells of the family have the same list: compare them. */
#pragma once

#define WORLD "/worlds/thompson"

/* Words */
#define MOST_WORDS 44
#define DOUBLE_QUOTES_SUBSTITUTE false
#define SINGLE_QUOTES_SUBSTITUTE false
#define UNKNOWN_PARAMETER_VANISHES false /* or else only its $ does */
#define BACKSLASH_ACTS_IN_VALUES false
#define HAS_AND_OR false

/* Children */
#define WAITS_FOR_WHOLE_PIPELINE false /* or else for its last command */
#define ALWAYS_NUMBERS_BACKGROUND true /* or else only at a terminal */
#define LAST_NAMED_SIGNAL SIGSYS

/* Errors */
#define FINISHES_LINE_AFTER_ERROR false
#define ERRORS_SPARE_THE_CALLER false /* under -c and -t, descriptor 0 is not sought to its end */
#define CANNOT_OPEN_FILE "%s: cannot open"

/* Conditions and searches */
#define PROPERTY_LETTERS "rwc"
#define COMPARES_NUMBERS false
#define COMPARISON_COMES_FIRST false
#define CONTINUED_LINES_ARE_SKIPPED_WHOLE false
