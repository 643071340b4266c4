/* glob command word ...
 *
 * The shell hands over any command that has a pattern, with a backslash before each quoted character. */
#include <message.h>
#include <program.h>
#include <string.h>

#define MOST_CHARACTERS 522

int main(int argc, char **argv)
{
    if (argc < 3)
        die(1, "Arg count");
    char **words = argv + 1;
    const char *complaint = expand_patterns(&words);
    if (complaint)
        die(1, "%s", complaint);
    size_t characters = 0;
    for (char **word = words; *word; word++)
        characters += strlen(*word) + 1;
    if (characters > MOST_CHARACTERS)
        die(1, "Arg list too long");
    exec_command(words, DEFAULT_PATH, "/bin/sh");
    die(1, "Command not found.");
}
