#include <edition.h>
#include <errno.h>
#include <process.h>
#include <unistd.h>

void report_not_run(const char *name)
{
    if (SIXTH)
        say(1, "%s not found", name);
    else if (PWB && (errno == ENOENT || errno == EACCES))
        say(2, "%s: %s", name, errno == ENOENT ? "not found" : "file not executable");
    else
        report_error(name);
}

int run_child(char **argv, void (*explain)(const char *name), int failure)
{
    int child = fork();
    if (child == 0) {
        execvp(argv[0], argv);
        if (explain)
            explain(argv[0]);
        _exit(failure);
    }
    return child < 0 ? -1 : wait_for_child(child);
}
