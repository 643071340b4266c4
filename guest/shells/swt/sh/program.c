/* Running a program in a process of its own, and waiting for it. */
#include "session.h"
#include "variables.h"
#include <errno.h>
#include <sgtty.h>
#include <signal.h>
#include <subsystem.h>
#include <sys/wait.h>
#include <unistd.h>

#define USUAL_DESCRIPTORS 3
#define ALL_DESCRIPTORS (SWT_REPLIES + 1)
#define signal_in(status) ((status)&0177)

static int wanted[ALL_DESCRIPTORS]; /* what each of the child's descriptors will be */

static bool is_wanted(int fd, int from, int count)
{
    for (; from < count; from++) {
        if (wanted[from] == fd)
            return true;
    }
    return false;
}

static void arrange_descriptors(int count)
{
    for (int fd = 0; fd < count; fd++) {
        if (wanted[fd] == fd)
            continue;
        if (is_wanted(fd, fd + 1, count)) {
            int spare = count;
            while (is_wanted(spare, fd, count))
                spare++;
            dup2(fd, spare);
            for (int later = fd + 1; later < count; later++)
                wanted[later] = wanted[later] == fd ? spare : wanted[later];
        }
        dup2(wanted[fd], fd);
    }
    for (int fd = count; fd < OPEN_MAX; fd++)
        close(fd);
}

/* The shell's own, in which its number stands only for a program that can reach it. */
static char **environment_for(bool foreign)
{
    static const char prefix[] = SWT_PID_VARIABLE "=";
    static char own[sizeof prefix + 6];
    size_t count = 0;
    while (environ[count])
        count++;
    char **copy = net_alloc((count + 2) * sizeof *copy), **next = copy;
    for (char **entry = environ; *entry; entry++) {
        if (strncmp(*entry, prefix, sizeof prefix - 1) != 0)
            *next++ = *entry;
    }
    if (own[0] == '\0')
        snprintf(own, sizeof own, "%s%d", prefix, subsystem_pid);
    *next = foreign ? NULL : own;
    return copy;
}

static bool asks_on_interrupt(void)
{
    return interactive && value_of("_quit_action");
}

/* Keeps a program from taking the answer to the question that an interrupt brings. */
static void hold_on_interrupt(pid_t program)
{
    if (asks_on_interrupt())
        ioctl(0, TIOCHOLD, &program);
}

static void start(const char *path, char **words, bool foreign, const char *directory)
{
    char **environment = environment_for(foreign);
    pid_t pid = fork();
    if (pid < 0)
        fail("%s: can't start: %s", words[0], strerror(errno));
    if (pid > 0) {
        level->child = pid;
        return;
    }
    if (!foreign && asks_on_interrupt())
        signal(SIGINT, SIG_IGN);
    signal(SIGPIPE, SIG_DFL);
    arrange_descriptors(foreign ? USUAL_DESCRIPTORS : ALL_DESCRIPTORS);
    if (!directory || chdir(directory) == 0)
        execve(path, words, environment);
    tell("%s: can't execute: %s\n", words[0],
         errno == E2BIG ? "too many arguments" : strerror(errno));
    _exit(1);
}

/* A program at an outer level, which asked for these commands, may end first. */
static void wait_once(void)
{
    int status;
    pid_t pid = wait(&status);
    if (pid < 0 && errno != EINTR)
        level->child = 0;
    for (Level *at = levels; at <= level; at++) {
        if (pid > 0 && at->child == pid) {
            at->child = 0;
            at->child_status = status;
        }
    }
}

void kill_child(void)
{
    kill(level->child, SIGKILL);
    hold_on_interrupt(0);
    while (level->child)
        wait_once();
}

static void judge_ending(const char *name)
{
    int status = level->child_status, number = signal_in(status);
    interrupted = false;
    controls_changed = true;
    reconsider_templates();
    if (status == 0)
        return;
    if (number != 0 && (tracing & TRACE_ONUNIT))
        tell("condition raised: signal %d\n", number);
    if (number == SIGINT || number == SIGQUIT) {
        tell("\n");
    } else if (number != 0 && number != SIGPIPE) {
        tell("%s: program error (signal %d)\n", name, number);
        if (interactive) {
            ask_what_to_do();
            return;
        }
    }
    abandon();
}

static void want_usual_ports(void)
{
    wanted[0] = channel_descriptor(level->ports.in[0]);
    wanted[1] = channel_descriptor(level->ports.out[0]);
    wanted[2] = channel_descriptor(level->ports.out[2]);
}

static void make_pipe(Channel *reading, Channel *writing)
{
    int ends[2];
    if (pipe(ends) < 0)
        fail("can't open pipe: %s", strerror(errno));
    reading->kind = writing->kind = CHANNEL_STREAM;
    reading->fd = ends[0];
    writing->fd = ends[1];
}

void run_program(const char *path, char **words)
{
    Channel *requests = new_channel(), *asking = new_channel();
    Channel *replies = new_channel(), *hearing = new_channel();
    want_usual_ports();
    wanted[SWT_STDIN2] = channel_descriptor(level->ports.in[1]);
    wanted[SWT_STDIN3] = channel_descriptor(level->ports.in[2]);
    wanted[SWT_STDOUT2] = channel_descriptor(level->ports.out[1]);
    make_pipe(requests, asking);
    make_pipe(hearing, replies);
    wanted[SWT_REQUESTS] = asking->fd;
    wanted[SWT_REPLIES] = hearing->fd;
    apply_controls();
    start(path, words, false, NULL);
    channel_close(asking);
    channel_close(hearing);
    for (bool serving = true; level->child;) {
        if (!interrupted)
            hold_on_interrupt(level->child);
        if (serving)
            serving = serve_request(requests, replies);
        else
            wait_once();
        check_hangup();
        if (interrupted && asks_on_interrupt())
            check_interrupt();
    }
    hold_on_interrupt(0);
    channel_close(requests);
    channel_close(replies);
    judge_ending(words[0]);
}

void run_foreign(const char *path, char **words, const char *directory)
{
    /* The user may call the other world while a program of this one waits. */
    pid_t waiting = level->child;
    want_usual_ports();
    release_terminal();
    start(path, words, true, directory);
    while (level->child)
        wait_once();
    level->child = waiting;
    judge_ending(words[0]);
}
