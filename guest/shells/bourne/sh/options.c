/* Flags and positional parameters. */
#include <alloc.h>
#include <stdlib.h>
#include <string.h>

#include "shell.h"

/* In the order of their bits. */
static const char letters[] = "xnvtsierku";
#define PERMANENT (FROM_STANDARD_INPUT | FORCE_INTERACTIVE | RESTRICTED)

int flags;
char *shell_name;
char **arguments;
int argument_count;

char **take_flags(char **words, char **command)
{
    const char *word = *words;
    if (!word || (*word != '-' && *word != '+'))
        return words;
    words++;
    if (strcmp(word, "-") == 0)
        flags &= ~(TRACE | VERBOSE);
    for (const char *letter = word + 1; *letter != '\0'; letter++) {
        const char *known = strchr(letters, *letter);
        int bit = known ? 1 << (known - letters) : 0;
        if (bit && *word == '-')
            flags |= bit;
        else if (bit & ~PERMANENT)
            flags &= ~bit;
        else if (*letter == 'c' && command && !*command && *words)
            *command = *words++;
        else
            fail(word, "bad option(s)");
    }
    return words;
}

const char *flag_letters(void)
{
    static char text[sizeof letters];
    char *next = text;
    for (int i = 0; letters[i] != '\0'; i++) {
        if (flags & 1 << i)
            *next++ = letters[i];
    }
    *next = '\0';
    return text;
}

/* The pointers and the strings share one block. */
void set_arguments(char **words)
{
    static char **block;
    size_t count = 0, size = sizeof *block;
    for (; words[count]; count++) {
        size_t more = sizeof *block + strlen(words[count]) + 1;
        if ((size += more) < more)
            out_of_memory();
    }
    char **copy = xmalloc(size);
    char *text = (char *)(copy + count + 1);
    for (size_t i = 0; i < count; i++) {
        copy[i] = strcpy(text, words[i]);
        text += strlen(text) + 1;
    }
    copy[count] = NULL;
    free(block);
    arguments = block = copy;
    argument_count = count;
}
