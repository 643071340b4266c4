/* Waiting for children, and reporting those that a signal has killed. */
#include <errno.h>
#include <shell.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

static pid_t pipeline[MOST_WORDS / 2 + 1];
static int pipeline_length;

int program_status;

static const char *const signal_names[] = {
    [SIGHUP] = "Hangup",           [SIGQUIT] = "Quit",
    [SIGILL] = "Illegal instruction", [SIGTRAP] = "Trace/BPT trap",
    [SIGIOT] = "IOT trap",         [SIGEMT] = "EMT trap",
    [SIGFPE] = "Floating exception", [SIGKILL] = "Killed",
    [SIGBUS] = "Bus error",        [SIGSEGV] = "Memory fault",
    [SIGSYS] = "Bad system call",  [SIGPIPE] = "Broken pipe",
    [SIGALRM] = "Alarm clock",     [SIGTERM] = "Terminated",
};

void note_child(pid_t child)
{
    if (!WAITS_FOR_WHOLE_PIPELINE)
        pipeline_length = 0;
    pipeline[pipeline_length++] = child;
}

void forget_pipeline(void)
{
    pipeline_length = 0;
}

static void report(pid_t child, int status, bool is_awaited, bool is_writer)
{
    int signal = WTERMSIG(status);
    /* A writer whose reader has seen enough has done no wrong. */
    if (signal == 0 || (signal == SIGPIPE && is_writer) || (signal == SIGINT && handles_interrupt()))
        return;
    const char *name = signal <= LAST_NAMED_SIGNAL ? signal_names[signal] : NULL;
    if (name && !is_awaited)
        dprintf(2, "%d: ", child);
    fail("%s%s", name ? name : "", WCOREDUMP(status) ? " -- Core dumped" : "");
}

void await_pipeline(bool ends_in_builtin)
{
    for (int left = pipeline_length, status; left > 0;) {
        pid_t child = wait(&status);
        if (child < 0 && errno == EINTR)
            continue;
        if (child < 0)
            break;
        for (int i = 0; i < pipeline_length; i++)
            left -= pipeline[i] == child;
        bool is_last = child == pipeline[pipeline_length - 1];
        if (is_last)
            program_status = WEXITSTATUS(status);
        if (is_last && (!ends_in_builtin || takes_writers_status))
            last_status = program_status;
        report(child, status, is_last, !is_last || ends_in_builtin);
    }
    forget_pipeline();
}

/* An interrupt ends this wait. */
void await_all(void)
{
    int status;
    for (pid_t child; (child = wait(&status)) >= 0;)
        report(child, status, false, true);
    forget_pipeline();
}
