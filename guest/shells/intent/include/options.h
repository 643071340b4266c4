/* Options as section 1.2 of the guide has them: bunched or not, anywhere before a `--`. */
#pragma once
#include <stdbool.h>

typedef struct {
    unsigned given;      /* bit N stands for the Nth of the known letters */
    const char *value;   /* of the option that takes one */
    const char *culprit; /* the word that was refused */
} Options;

/* Takes the options out of `words`, which NULL ends, and returns how many words are left, or -1.
 * In `letters`, a colon follows the one that takes the next word; that one cannot be bunched. */
int take_options(char **words, const char *letters, Options *options);
