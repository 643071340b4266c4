#include <errno.h>
#include <process.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int wait_for_child(int child)
{
    int status;
    for (int ended; (ended = wait(&status)) != child;) {
        if (ended < 0 && errno != EINTR)
            return -1;
    }
    return status;
}

int run_and_wait(char *const argv[])
{
    int child = fork();
    if (child == 0) {
        execvp(argv[0], argv);
        perror(argv[0]);
        _exit(STATUS_NOT_RUN);
    }
    return child < 0 ? -1 : wait_for_child(child);
}
