#include <errno.h>
#include <process.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int run_and_wait(char *const argv[])
{
    int status, child = fork();
    if (child == 0) {
        execvp(argv[0], argv);
        perror(argv[0]);
        _exit(STATUS_NOT_RUN);
    }
    if (child < 0)
        return -1;
    for (int ended; (ended = wait(&status)) != child;) {
        if (ended < 0 && errno != EINTR)
            return -1;
    }
    return status;
}
