/* time command [argument ...] */
#include <edition.h>
#include <message.h>
#include <signal.h>
#include <stdio.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A handler, unlike SIG_IGN, is not passed on to the command. */
static void carry_on(int number)
{
    signal(number, carry_on);
}

static void outlast(int number)
{
    if (signal(number, SIG_IGN) != SIG_IGN)
        signal(number, carry_on);
}

static void report(const char *label, long ticks)
{
    char text[24];
    long minutes = ticks / HZ / 60;
    int seconds = ticks / HZ % 60, tenths = ticks % HZ * 10 / HZ;
    if (minutes >= 60)
        snprintf(text, sizeof text, "%ld:%02ld:%02d", minutes / 60, minutes % 60, seconds);
    else if (minutes > 0)
        snprintf(text, sizeof text, "%ld:%02d", minutes, seconds);
    else
        snprintf(text, sizeof text, "%d", seconds);
    complain("%-4s%9s.%d", label, text, tenths);
}

static void explain(const char *name)
{
    if (SIXTH) {
        complain("Command not found.");
        lseek(0, 0, SEEK_END); /* which ends a command file, as the shell would */
    } else {
        report_not_run(name);
    }
}

int main(int argc, char **argv)
{
    if (argc < 2)
        return 0;
    outlast(SIGINT);
    outlast(SIGQUIT);
    struct tms before, after;
    times(&before);
    time_t start = time(NULL);
    int status = run_child(argv + 1, explain, 1);
    if (status == -1)
        die(1, "Try again.");
    times(&after);
    if (WIFSIGNALED(status))
        complain("Command terminated abnormally.");
    complain("");
    report("real", (time(NULL) - start) * HZ);
    report("user", after.tms_cutime - before.tms_cutime);
    report("sys", after.tms_cstime - before.tms_cstime);
    if (PWB)
        return 0;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}
