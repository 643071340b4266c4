/* jove [-d directory] [-w] [-t tag] [+n file] [-p file] [file ...]    jove -r */
#include "jove.h"
#include <alloc.h>
#include <errno.h>
#include <message.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define USAGE "usage: jove [-d directory] [-w] [-t tag] [+n file] [-p file] [file ...]"

static const char *tag, *message_file;
static bool wants_split;

/* Returns the last word that it uses. */
static char **take_option(char **word)
{
    int letter = (*word)[1];
    const char *value = letter != '\0' ? *word + 2 : "";
    if (letter == 'w' && *value == '\0') {
        wants_split = true;
        return word;
    }
    if (letter == 'r' && *value == '\0') {
        dprintf(STDOUT_FILENO, "There is nothing to recover.\n");
        exit(0);
    }
    if (letter == '\0' || !strchr("dtp", letter) || (*value == '\0' && (value = *++word) == NULL))
        die(1, USAGE);
    if (letter == 't')
        tag = value;
    else if (letter == 'p')
        message_file = value;
    else if (chdir(value) < 0)
        die(1, "jove: %s: %s", value, strerror(errno));
    return word;
}

static unsigned line_number(const char *digits)
{
    char *end;
    long line = strtol(digits, &end, 10);
    if (*end != '\0' || line < 0)
        die(1, USAGE);
    return *digits == '\0' || line > (long)CAPACITY ? CAPACITY : (unsigned)line;
}

/* Gathers the files' names at the start of `words`. */
static void take_arguments(char **words)
{
    char **next_name = named_files = words;
    unsigned line = 0;
    for (char **word = words; *word; word++) {
        if (**word == '-') {
            word = take_option(word);
        } else if (**word == '+') {
            line = line_number(*word + 1);
        } else {
            Buffer *buffer = buffer_for(*word);
            if (!buffer)
                die(1, "jove: too many files");
            buffer->first_line = line;
            line = 0;
            *next_name++ = *word;
        }
    }
    *next_name = NULL;
    if (line != 0 && killed.next)
        killed.next->first_line = line;
}

static void fill_windows(void)
{
    Buffer *first = killed.next;
    if (first && !visit(first))
        die(1, "jove: %s", pending_message());
    if (tag)
        go_to_tag(tag);
    if (message_file)
        parse_errors(message_file);
    if (!window->buffer && !visit(new_buffer(NULL)))
        out_of_memory();
    if (wants_split) {
        split_window();
        other_window();
        visit(first ? first->next : NULL);
        other_window();
    }
}

int main(int argc, char **argv)
{
    take_arguments(argv + (argc > 0));
    fill_windows();
    open_terminal();
    for (;;) {
        redisplay();
        obey_key();
    }
}
