/* Subshells: starting them, and learning how they ended. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "process_state.h"

#define RUNNING (-1)
#define STATUS_SIGNALLED 128
#define MOST_LINGERING 10

Child *children;

static int lingering[MOST_LINGERING], lingering_count; /* abandoned children that take output */
static bool catching_interrupts;

static void note_interrupt(int number)
{
    signal(number, note_interrupt);
    if (number == SIGINT)
        interrupted = true;
}

void catch_interrupts(void)
{
    if (signal(SIGINT, SIG_IGN) == SIG_IGN)
        return;
    signal(SIGINT, note_interrupt);
    signal(SIGQUIT, note_interrupt);
    catching_interrupts = true;
}

static void become_child(void)
{
    forget_handlers();
    children = NULL;
    lingering_count = 0;
    is_initial_shell = false;
    if (catching_interrupts) {
        signal(SIGINT, SIG_DFL);
        signal(SIGQUIT, SIG_DFL);
        catching_interrupts = false;
    }
}

bool start_child(const char *kind)
{
    Child *child = allocate(sizeof *child);
    child->pid = fork();
    if (child->pid < 0)
        fail(kind, "cannot make a process: %s", strerror(errno));
    if (child->pid == 0) {
        become_child();
        return true;
    }
    child->status = RUNNING;
    child->older = children;
    children = child;
    return false;
}

/* Whether a writer sees its reader go is a matter of timing, so that counts as success. */
static int status_of(int pid, int how)
{
    int number = WTERMSIG(how);
    if (WIFEXITED(how) || number == SIGPIPE)
        return WEXITSTATUS(how);
    if (number != SIGINT)
        dprintf(error_output(), "shell: process %d ended by signal %d\n", pid, number);
    return STATUS_SIGNALLED + number;
}

/* False if there is none to wait for. */
static bool bury_one(void)
{
    int how, pid = wait(&how);
    if (pid < 0)
        return errno == EINTR;
    for (Child *child = children; child; child = child->older) {
        if (child->pid == pid)
            child->status = status_of(pid, how);
    }
    for (int i = 0; i < lingering_count; i++) {
        if (lingering[i] == pid)
            lingering[i] = lingering[--lingering_count];
    }
    return true;
}

int wait_for_children(const Child *mark)
{
    int status = 0;
    for (; children != mark; children = children->older) {
        while (children->status == RUNNING && bury_one())
            continue;
        status |= children->status;
    }
    return status;
}

void abandon_children(const Child *mark)
{
    for (; children != mark; children = children->older) {
        if (children->takes_output && children->status == RUNNING &&
            lingering_count < MOST_LINGERING)
            lingering[lingering_count++] = children->pid;
    }
}

bool has_children(void)
{
    return children || lingering_count != 0;
}

_Noreturn void end_process(long status)
{
    if (lingering_count != 0)
        keep_only(NULL, 0);
    while (lingering_count != 0 && bury_one())
        continue;
    _exit(status & 0377);
}

static _Noreturn void be_subshell(const char *text)
{
    keep_only_table();
    end_process(run_code(parse_text(text), true));
}

long run_in_subshell(const char *text)
{
    const Child *mark = children;
    if (start_child("sub"))
        be_subshell(text);
    return wait_for_children(mark);
}

/* It runs as a grandchild, so that init buries it. */
void run_in_background(const char *text)
{
    const Child *mark = children;
    if (start_child("sub")) {
        signal(SIGINT, SIG_IGN);
        signal(SIGQUIT, SIG_IGN);
        int pid = fork();
        if (pid == 0)
            be_subshell(text);
        _exit(pid < 0);
    }
    if (wait_for_children(mark) != 0)
        fail("sub", "cannot make a process");
}

typedef struct {
    Undo undo;
    const Child *mark;
    int ends[2];
    Text line;
} Capture;

static void end_capture(Undo *undo)
{
    Capture *capture = (Capture *)undo;
    let_go(capture->ends[0]);
    let_go(capture->ends[1]);
    text_free(&capture->line);
    wait_for_children(capture->mark);
}

static void add_line(Text *line, List *lines)
{
    list_add(lines, copy_string(text_string(line)));
    text_clear(line);
}

static void read_lines(int fd, Text *line, List *lines)
{
    static char block[128];
    for (int count; (count = read(fd, block, sizeof block)) > 0;) {
        for (const char *c = block; c != block + count; c++) {
            if (*c == '\n')
                add_line(line, lines);
            else if (*c != '\0')
                text_add(line, *c);
        }
    }
    if (line->length != 0)
        add_line(line, lines);
}

void capture_lines(const char *text, List *lines)
{
    Capture capture = {.mark = children};
    if (pipe(capture.ends) < 0)
        fail("sub", "cannot make a pipe: %s", strerror(errno));
    int reader = hold(capture.ends[0]), writer = hold(capture.ends[1]);
    push_undo(&capture.undo, end_capture);
    if (start_child("sub")) {
        set_channel(&descriptors[1], writer, writer);
        be_subshell(text);
    }
    let_go(writer);
    capture.ends[1] = CLOSED;
    read_lines(reader, &capture.line, lines);
    pop_undo();
    check_stack(); /* an interrupt may have cut the lines short */
}
