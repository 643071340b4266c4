#include <control.h>
#include <script.h>
#include <stdio.h>
#include <unistd.h>

_Noreturn void abandon(const char *command, const char *message, const char *word)
{
    dprintf(2, "%s: %s%s\n", command, message, word);
    script_seek(0, SEEK_END);
    _exit(1);
}

int finish_search(bool found, const char *command, const char *missing)
{
    if (!found)
        abandon(command, "missing ", missing);
    script_settle();
    return 0;
}
