/* Starting processes, and learning how they ended. */
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "shell.h"

#define FORK_ATTEMPTS 3
#define REMEMBERED_JOBS 32
#define RUNNING (-1)
#define STATUS_SIGNALLED 0200

/* A background process may be buried during any wait, so its status is kept for `wait n`. */
typedef struct {
    pid_t pid;
    int status;
} Job;

pid_t shell_pid, background_pid;

static Job jobs[REMEMBERED_JOBS];
static int job_count;

static const char *const signal_names[NSIG] = {
    [SIGHUP] = "Hangup",
    [SIGQUIT] = "Quit",
    [SIGILL] = "Illegal instruction",
    [SIGTRAP] = "Trace/BPT trap",
    [SIGIOT] = "IOT trap",
    [SIGEMT] = "EMT trap",
    [SIGFPE] = "Floating exception",
    [SIGKILL] = "Killed",
    [SIGBUS] = "Bus error",
    [SIGSEGV] = "Memory fault",
    [SIGSYS] = "Bad system call",
    [SIGALRM] = "Alarm call",
    [SIGTERM] = "Terminated",
    [16] = "Signal 16",
};

static int report_end(pid_t pid, int how, bool is_foreground)
{
    if (WIFEXITED(how))
        return WEXITSTATUS(how);
    int number = WTERMSIG(how);
    if (number < NSIG && signal_names[number]) {
        if (!is_foreground || !interactive) {
            say_who();
            say_number(pid);
            say(" ");
        }
        say(signal_names[number]);
    }
    say_line("");
    return STATUS_SIGNALLED + number;
}

static Job *find_job(pid_t pid)
{
    for (Job *job = jobs; job < jobs + job_count; job++) {
        if (job->pid == pid)
            return job;
    }
    return NULL;
}

static void forget_job(Job *job)
{
    for (job_count--; job < jobs + job_count; job++)
        job[0] = job[1];
}

void note_background(pid_t pid)
{
    if (job_count == REMEMBERED_JOBS)
        forget_job(jobs);
    jobs[job_count].pid = background_pid = pid;
    jobs[job_count++].status = RUNNING;
    if (interactive) {
        say_number(pid);
        say_line("");
    }
}

/* The middle stages of pipelines pass here too, and count for nothing. */
static int bury(pid_t pid, int how)
{
    Job *job = find_job(pid);
    return job ? job->status = report_end(pid, how, false) : 0;
}

/* The table of processes may be full only for a moment, or only of our own dead children. */
pid_t start_child(void)
{
    pid_t child;
    for (int attempt = 1; (child = fork()) < 0; attempt++) {
        if (attempt == FORK_ATTEMPTS)
            fail(NULL, "cannot fork");
        int how;
        pid_t ended = job_count > 0 ? wait(&how) : -1;
        if (ended >= 0)
            bury(ended, how);
        else
            sleep(attempt);
        check_interrupt();
    }
    if (child == 0) {
        job_count = 0;
        signals_for_child();
    }
    return child;
}

int check_status(int status)
{
    if (status != 0 && (flags & EXIT_ON_FAILURE) && !interactive)
        abandon(status);
    return status;
}

int wait_for(pid_t first, pid_t last)
{
    int status = 0, how;
    for (int awaited = first ? 2 : 1; awaited > 0;) {
        pid_t pid = wait(&how);
        if (pid == first || pid == last) {
            int value = report_end(pid, how, pid == last);
            if (status == 0)
                status = value;
            awaited--;
        } else if (pid >= 0) {
            bury(pid, how);
        } else if (errno != EINTR) {
            break;
        }
    }
    return check_status(status);
}

/* Any signal that the shell catches ends the wait. */
int wait_for_background(pid_t awaited)
{
    int status = 0, how;
    Job *job = find_job(awaited);
    for (pid_t pid; (awaited == 0 || (job && job->status == RUNNING)) && (pid = wait(&how)) >= 0;) {
        int value = bury(pid, how);
        if (status == 0 && awaited == 0)
            status = value;
    }
    if (job && job->status != RUNNING) {
        status = job->status;
        forget_job(job);
    }
    return check_status(status);
}
