#include <edition.h>
#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

_Noreturn void become_command(char **argv, int failure)
{
    execvp(argv[0], argv);
    if (SIXTH)
        say(1, "%s not found", argv[0]);
    else if (PWB && (errno == ENOENT || errno == EACCES))
        say(2, "%s: %s", argv[0], errno == ENOENT ? "not found" : "file not executable");
    else
        report_error(argv[0]);
    _exit(failure);
}

int run_child(char **argv, int failure)
{
    int status, child = fork();
    if (child == 0)
        become_command(argv, failure);
    if (child < 0)
        return -1;
    for (int ended; (ended = wait(&status)) != child;) {
        if (ended < 0 && errno != EINTR)
            return -1;
    }
    return status;
}
