#include <options.h>
#include <string.h>

/* Returns how many words the option took, or 0 if it is bad. */
static int take_option(char **words, const char *letters, Options *options)
{
    const char *first = words[0] + 1;
    options->culprit = words[0];
    for (const char *letter = first; *letter != '\0'; letter++) {
        const char *known = *letter == ':' ? NULL : strchr(letters, *letter);
        if (!known)
            return 0;
        options->given |= 1 << (known - letters);
        if (known[1] == ':') {
            options->value = words[1];
            return first[1] == '\0' && words[1] ? 2 : 0;
        }
    }
    return 1;
}

int take_options(char **words, const char *letters, Options *options)
{
    char **from = words, **to = words;
    options->given = 0;
    options->value = NULL;
    for (char *word; (word = *from) != NULL;) {
        if (word[0] != '-' || word[1] == '\0') {
            *to++ = *from++;
        } else if (word[1] == '-' && word[2] == '\0') {
            while (*++from)
                *to++ = *from;
        } else {
            int taken = take_option(from, letters, options);
            if (taken == 0)
                return -1;
            from += taken;
        }
    }
    *to = NULL;
    return to - words;
}
