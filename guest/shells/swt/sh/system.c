/* cd, sh and stop; and x, primos, dbg and vpsd, for which another world stands in for PRIMOS. */
#include "internal.h"
#include "session.h"
#include <path.h>
#include <stdlib.h>
#include <unistd.h>

void do_cd(char **arguments)
{
    if (arguments[0] && equal(arguments[0], "-p")) {
        const char *path = resolve(arguments[1] ? arguments[1] : ".");
        char *name = path_is_directory(path) ? full_directory_name(path) : NULL;
        if (!name)
            refuse("bad pathname");
        print_line(name);
        free(name);
    } else if (chdir(resolve(arguments[0] ? arguments[0] : "=home=")) < 0) {
        refuse("bad pathname");
    }
}

void do_sh(char **arguments)
{
    run_level(level->ports.in[0], NULL, arguments - 1);
}

void do_stop(char **arguments)
{
    bool names_file = arguments[0] && !equal(arguments[0], "-");
    if (names_file)
        unlink(resolve(arguments[0]));
    leave(0, !names_file);
}

/* Without a command, the other shell reads port 1. */
static void hand_over(char **command, const char *directory, bool prompting)
{
    char *words[4] = {OTHER_WORLD, NULL, NULL, NULL};
    if (*command) {
        words[1] = "-c";
        words[2] = joined(command);
    } else if (!prompting) {
        words[1] = "-";
    }
    run_foreign(OTHER_WORLD, words, directory);
}

void do_x(char **arguments)
{
    const char *directory = NULL;
    if (arguments[0] && equal(arguments[0], "-d")) {
        if (!arguments[1])
            refuse("Usage: x [-d <directory>] [<command>]");
        if (!path_is_directory(directory = resolve(arguments[1]))) {
            remark("%s: bad pathname", arguments[1]);
            abandon();
        }
        arguments += 2;
    }
    hand_over(arguments, directory, false);
}

void do_primos(char **arguments)
{
    hand_over(arguments, NULL, level->ports.in[0]->kind == CHANNEL_TERMINAL);
}

void do_debugger(char **arguments)
{
    hand_over(arguments - 1, NULL, false);
}
