/* What the host asks for on line 3: files, a student's hang-up, and by a BREAK the shutdown. */
#include <fcntl.h>
#include <fdio.h>
#include <sgtty.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init.h"

enum { PUT_REQUEST = 1, GET_REQUEST, HANG_UP_REQUEST, INTRODUCTION };

static int open_line(void)
{
    int line = open("/dev/line3", O_RDWR);

    if (line >= 0)
        ioctl(line, TIOCPLAIN, NULL);
    return line;
}

static void answer(int line, char request, uid_t user, gid_t group)
{
    if (request == HANG_UP_REQUEST) {
        hang_up_user(user);
        write_string(line, "ok 0 0\n");
        return;
    }
    if (fork() == 0) {
        char *arguments[] = {"courier", request == PUT_REQUEST ? "put" : "get", NULL};
        dup2(line, STDIN_FILENO);
        dup2(line, STDOUT_FILENO);
        setgid(group);
        setuid(user);
        execv("/etc/courier", arguments);
        _exit(1);
    }
    wait(NULL);
}

pid_t serve_host(void)
{
    int line = open_line();
    if (line < 0)
        return -1;
    pid_t watcher = fork();
    if (watcher == 0) {
        signal(SIGINT, SIG_IGN);
        signal(SIGQUIT, SIG_IGN);
        for (char request = 0; read(line, &request, 1) != 0; request = 0) {
            if (request == PUT_REQUEST || request == GET_REQUEST)
                answer(line, request, GUEST, GUEST);
        }
        _exit(0);
    }
    close(line);
    return watcher;
}

/* A student can kill their own courier, which leaves the rest of their file on the line. Without
 * the key, none of that passes for a request. */
static void answer_class(int line, const char *key)
{
    int length = strlen(key), heard = -1, seat = 0;

    for (char c; read(line, &c, 1) == 1;) {
        if (c == INTRODUCTION) {
            heard = 0;
        } else if (heard >= 0 && heard < length) {
            heard = c == key[heard] ? heard + 1 : -1;
        } else if (heard == length) {
            seat = c - 'A';
            heard = seat >= 0 && seat < SEATS ? heard + 1 : -1;
        } else if (heard > length) {
            if (c >= PUT_REQUEST && c <= HANG_UP_REQUEST)
                answer(line, c, FIRST_STUDENT + seat, CLASS_GROUP);
            heard = -1;
        }
    }
}

pid_t serve_host_for_class(const char *key)
{
    pid_t watcher = fork();

    if (watcher == 0) {
        open_console();
        answer_class(open_line(), key);
        _exit(0);
    }
    return watcher;
}
