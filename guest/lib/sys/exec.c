/* The forms of exec that are built on execve. */
#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_LISTED 32 /* arguments of execl and execlp */
#define MAX_PATH 256

int execv(const char *path, char *const argv[])
{
    return execve(path, argv, environ);
}

/* Has the shell run a command file. The longer list is built beyond the break. */
static int exec_shell(const char *path, char *const argv[])
{
    int count = 0;

    while (argv[count])
        count++;
    int size = (count + 4) * sizeof(char *);
    char *room = sbrk(size);
    if (room == (char *)-1)
        return -1;
    const char **list = (const char **)(room + (size_t)room % sizeof(char *));
    list[0] = "sh";
    list[1] = path;
    list[2] = NULL;
    for (int i = 1; i <= count; i++)
        list[i + 1] = argv[i];
    execv("/bin/sh", (char *const *)list);
    sbrk(-size);
    return -1;
}

static int exec_either(const char *path, char *const argv[])
{
    execv(path, argv);
    return errno == ENOEXEC ? exec_shell(path, argv) : -1;
}

int execvp(const char *name, char *const argv[])
{
    const char *directory = getenv("PATH");
    int cause = ENOENT;

    if (strchr(name, '/'))
        return exec_either(name, argv);
    if (!directory)
        directory = ":/bin:/usr/bin";
    for (bool more = *name != '\0'; more; directory++) {
        char path[MAX_PATH];
        size_t length = 0;
        while (directory[length] && directory[length] != ':')
            length++;
        if (length + strlen(name) + 2 <= sizeof path) {
            memcpy(path, directory, length);
            path[length] = '/';
            strcpy(length ? path + length + 1 : path, name);
            exec_either(path, argv);
            if (errno == EACCES)
                cause = EACCES;
            else if (errno != ENOENT && errno != ENOTDIR)
                return -1;
        }
        directory += length;
        more = *directory != '\0';
    }
    errno = cause;
    return -1;
}

static int exec_listed(int (*exec)(const char *, char *const[]), const char *name,
                       const char *first, va_list others)
{
    const char *list[MAX_LISTED + 1];

    list[0] = first;
    for (int i = 0; list[i]; i++) {
        if (i == MAX_LISTED) {
            errno = E2BIG;
            return -1;
        }
        list[i + 1] = va_arg(others, const char *);
    }
    return exec(name, (char *const *)list);
}

int execl(const char *path, const char *arg, ...)
{
    va_list others;

    va_start(others, arg);
    exec_listed(execv, path, arg, others);
    va_end(others);
    return -1;
}

int execlp(const char *name, const char *arg, ...)
{
    va_list others;

    va_start(others, arg);
    exec_listed(execvp, name, arg, others);
    va_end(others);
    return -1;
}
