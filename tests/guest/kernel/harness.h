/* What the kernel's tests share. Each program runs as guest in an empty directory. Each case has
 * a process of its own and prints `ok NAME` or what went wrong; an argument picks one case. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

struct test {
    const char *name;
    void (*run)(void);
};

#define TEST(function) {#function, function}
#define CHECK(condition) check((condition) != 0, __LINE__, #condition)
#define FAILS(call, cause) check((call) == -1 && errno == (cause), __LINE__, #call " gives " #cause)
#define RUN(tests, argv) run_tests(tests, sizeof tests / sizeof *tests, argv)
#define EXITED(code) ((code) << 8)

static const char *program; /* for cases that exec this same program */

static inline void check(bool holds, int line, const char *text)
{
    if (!holds) {
        dprintf(STDERR_FILENO, "line %d: not true: %s (errno %d)\n", line, text, errno);
        _exit(99);
    }
}

static inline int status_of(pid_t child)
{
    int status = -1;
    pid_t ended;

    CHECK(child > 0);
    while ((ended = wait(&status)) != child)
        CHECK(ended > 0 || errno == EINTR);
    return status;
}

static inline pid_t start(void (*function)(void))
{
    pid_t child = fork();

    if (child == 0) {
        function();
        _exit(0);
    }
    return child;
}

static inline int run_command(const char *path, const char *first, const char *second)
{
    pid_t child = fork();

    if (child == 0) {
        execl(path, path, first, second, NULL);
        _exit(98);
    }
    return status_of(child);
}

static inline void make_file(const char *path, const char *text)
{
    int fd = creat(path, 0644);

    CHECK(fd >= 0 && write(fd, text, strlen(text)) == (int)strlen(text) && close(fd) == 0);
}

/* Is this what the descriptor has next? */
static inline bool reads(int fd, const char *text)
{
    char found[40];
    int length = strlen(text);

    return read(fd, found, length) == length && memcmp(found, text, length) == 0;
}

static inline struct stat status_at(const char *path)
{
    struct stat status;

    CHECK(stat(path, &status) == 0);
    return status;
}

static inline int run_tests(const struct test *tests, int count, char **argv)
{
    int failures = 0;

    program = argv[0];
    for (const struct test *test = tests; test < tests + count; test++) {
        if (argv[1] && strcmp(argv[1], test->name) != 0)
            continue;
        int status = status_of(start(test->run));
        if (status)
            dprintf(STDOUT_FILENO, "FAILED %s: status %o\n", test->name, status);
        else
            dprintf(STDOUT_FILENO, "ok %s\n", test->name);
        failures += status != 0;
    }
    return failures != 0;
}
