/* glob command word ...
 *
 * The shell hands over any command that has a pattern, with a backslash before each quoted character. */
#include <message.h>
#include <pattern.h>
#include <program.h>
#include <string.h>

#define MOST_CHARACTERS 522

int main(int argc, char **argv)
{
    if (argc < 3)
        die(1, "Arg count");
    char **words = argv + 1;
    bool name_is_pattern = pattern_has_wildcards(words[0]);
    /* expand_patterns spares its first word, so our own name stands there when the command's is one. */
    words -= name_is_pattern;
    const char *complaint = expand_patterns(&words);
    if (complaint)
        die(1, "%s", complaint);
    words += name_is_pattern;
    size_t characters = 0;
    for (char **word = words; *word; word++)
        characters += strlen(*word) + 1;
    if (characters > MOST_CHARACTERS)
        die(1, "Arg list too long");
    exec_command(words, DEFAULT_PATH, "/bin/sh");
    die(1, "Command not found.");
}
