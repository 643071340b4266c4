#include "helpers.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define KERNEL_DESCRIPTORS 20

static bool run(const char *path, char *const argv[], const char *directory, int first_closed)
{
    int status;
    pid_t child = fork(), ended;

    if (child == 0) {
        for (int fd = first_closed; fd < KERNEL_DESCRIPTORS; fd++)
            close(fd);
        for (int fd = first_closed; fd <= STDERR_FILENO; fd++)
            open("/dev/null", O_RDWR);
        if (chdir(directory) == 0)
            execv(path, argv);
        _exit(1);
    }
    while ((ended = wait(&status)) != child && (ended >= 0 || errno == EINTR))
        continue;
    return child > 0 && ended == child && status == 0;
}

bool run_helper(const char *name, const char *first, const char *second)
{
    char path[sizeof "/bin/" + NAME_MAX];
    char *argv[] = {(char *)name, (char *)first, (char *)second, NULL};

    snprintf(path, sizeof path, "/bin/%s", name);
    return run(path, argv, "/", 0);
}

bool run_phantom(const char *path, const char *directory)
{
    char *argv[] = {"primos", "-p", (char *)path, NULL};

    return run("/etc/primos", argv, directory, 0);
}

bool run_shell(const char *line, const char *directory)
{
    char *argv[] = {"sh", "-c", (char *)line, NULL};

    return run("/bin/sh", argv, directory, STDERR_FILENO + 1);
}
