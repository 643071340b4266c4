/* Under intent, options may stand anywhere among the parameters. The commands that all worlds share
 * want them first, so the shell moves them there. */
#include <path.h>
#include <string.h>

#include "shell.h"

/* Each with its options that take the next word. Commands such as find and expr, whose parameters
 * may start with a dash, are not here. */
static const char *const commands[] = {
    "cat:",   "cmp:", "comm:", "diff:", "du:",  "egrep:ef", "fgrep:ef", "grep:e", "ls:",    "od:", "rm:",
    "sed:ef", "sort:oT", "sum:", "tail:", "tee:", "touch:",   "uniq:",    "wc:",    NULL,
};

static const char *letters_with_values(const char *path)
{
    const char *name = path_base(path);
    size_t length = strlen(name);
    if (strncmp(path, "/bin/", sizeof "/bin/" - 1) != 0)
        return NULL;
    for (const char *const *command = commands; *command; command++) {
        if (strncmp(*command, name, length) == 0 && (*command)[length] == ':')
            return *command + length + 1;
    }
    return NULL;
}

static void move_back(char **from, char **to)
{
    char *word = *from;
    for (; from > to; from--)
        from[0] = from[-1];
    *to = word;
}

void put_options_first(const char *path, char **words)
{
    const char *letters = letters_with_values(path);
    char **place = words + 1;
    for (char **next = place; letters && *next; next++) {
        const char *word = *next;
        if (strcmp(word, "--") == 0) {
            while ((next[0] = next[1]) != NULL)
                next++;
            return;
        }
        /* A key of sort is +m -n, and the two must stay together. */
        bool is_key = word[0] == '+' && strcmp(path, "/bin/sort") == 0;
        if (!is_key && (word[0] != '-' || word[1] == '\0'))
            continue;
        move_back(next, place++);
        if (!is_key && strchr(letters, word[strlen(word) - 1]) && next[1])
            move_back(++next, place++);
    }
}
