/* sed [-n] [-g] [-e script] [-f file] [script] [file ...] */
#include "sed.h"
#include <message.h>
#include <string.h>

static Text script;

static void add_script(const char *text)
{
    quiet = quiet || strncmp(text, "#n", 2) == 0;
    text_append(&script, text);
    text_add(&script, '\n');
}

static void add_script_file(const char *name)
{
    FILE *file = fopen(name, "r");
    if (!file)
        die(STATUS_TROUBLE, "Cannot open pattern-file: %s", name);
    Text whole = {0};
    for (int c; (c = getc(file)) != EOF;)
        text_add(&whole, c);
    add_script(text_string(&whole));
    text_free(&whole);
    fclose(file);
}

static const char *required(const char *argument)
{
    if (!argument)
        die(STATUS_TROUBLE, "usage: sed [-n] [-e script] [-f file] [script] [file ...]");
    return argument;
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++) {
        for (const char *letter = argv[i] + 1; *letter != '\0'; letter++) {
            if (*letter == 'n')
                quiet = true;
            else if (*letter == 'g')
                always_every = true;
            else if (*letter == 'e')
                add_script(required(argv[++i]));
            else if (*letter == 'f')
                add_script_file(required(argv[++i]));
            else
                printf("Unknown flag: %c\n", *letter);
        }
    }
    if (!script.chars)
        add_script(required(argv[i++]));
    Command *commands = parse_script(script.chars);
    text_free(&script);
    start_input(argv + i);
    run_script(commands);
    return 0;
}
