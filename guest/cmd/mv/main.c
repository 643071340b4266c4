/* mv old new; mv file ... directory
 * Runs as root for the sake of directories, and gives that up before it touches anything else. */
#include "mv.h"
#include <edition.h>
#include <message.h>
#include <path.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

bool refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    dprintf(MESSAGES, "%s", PREFIX);
    vdprintf(MESSAGES, format, arguments);
    dprintf(MESSAGES, "\n");
    va_end(arguments);
    return false;
}

static bool is_reachable_directory(const char *path)
{
    return access(path, F_OK) == 0 && path_is_directory(path);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        path_trim(argv[i]);
    const char *destination = argv[argc - 1];
    bool into_directory = argc >= 3 && is_reachable_directory(destination);
    if (argc != 3 && !into_directory)
        quit(MESSAGES, 1,
             BY_EDITION("Usage: mv name1 name2", "mv: Usage: mv name1 name2",
                        "usage: mv f1 f2; or mv d1 d2; or mv f1 ... fn d1"));

    bool directory = argc == 3 && is_reachable_directory(argv[1]);
    if (!directory && setuid(getuid()) < 0)
        die(1, "mv: cannot give up privilege");
    int status = 0;
    for (int i = 1; i < argc - 1; i++) {
        char *inside = into_directory ? path_join(destination, path_base(argv[i])) : NULL;
        const char *target = inside ? inside : destination;
        if (!(directory ? move_directory(argv[i], target) : move_file(argv[i], target)))
            status = 1;
        free(inside);
    }
    return status;
}
