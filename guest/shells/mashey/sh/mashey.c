/* The shell of the 1976 paper is the common parts and nothing more. It knows no `if`, `goto` or
 * `switch`: those are the programs in ../cmd, which move its place in the command file. */
#include <fcntl.h>
#include <stddef.h>
#include <workbench.h>

char **prepare_shell(char **arguments)
{
    const char *unused_shell;
    start_workbench(arguments, &unused_shell);
    return arguments + 1;
}

void after_reading(void) {}

const char *named_parameter(int c)
{
    return c >= 'a' && c <= 'z' ? variable(c) : NULL;
}

const Builtin *find_builtin(const char *name)
{
    return find_workbench_builtin(name);
}

const char *command_file_shell(void)
{
    return "/bin/sh";
}

int open_named_input(const char *name)
{
    return open(name, O_RDONLY);
}

bool is_restricted(void)
{
    return false;
}

void leave_all_loops(void) {}
