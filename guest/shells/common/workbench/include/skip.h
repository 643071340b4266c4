/* Control flow is nothing but moving the command file's pointer. These do the moving, for the
 * separate programs of 1976 and for the built-in commands of 1977 alike.
 *
 * They look at the first word of each line. On failure they leave the pointer at the end.
 */
#pragma once
#include <stdbool.h>

/* From the top of the file, to the line after `: label`. */
bool skip_to_label(const char *label);

typedef enum { FOUND_NOTHING, FOUND_ELSE, FOUND_ENDIF } BranchEnd;

/* For a false `if`: to just after the word `else`, or to the line after `endif`. */
BranchEnd skip_then_part(void);
/* For `else`, whose words are given: to the line after `endif`. */
bool skip_else_part(char **words);

/* To the line after the first label that `matches` accepts or that is `default`, or else after `endsw`. */
bool skip_to_case(const char *value, bool (*matches)(const char *label, const char *value));

/* To the line after the `closer` that no later `opener` claims. */
bool skip_past(const char *opener, const char *closer);
