/* Redirections. They are gathered in a plan, which takes effect only when it is complete: so a
 * failure changes nothing, and a coprocess starts from the descriptors that the shell had. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "process_state.h"

#define MOST_GATHERED 5 /* then they are joined into one, since descriptors are few */
#define SPEC_SIZE 3

typedef struct {
    int mode;  /* READING, WRITING or BOTH_WAYS */
    int count; /* 0 after a close */
    Channel files[MOST_GATHERED];
} Target;

static Target plan[DESCRIPTORS];
static unsigned planned; /* a bit for each */

/* What is held only until the redirection in hand has been made. */
static int loose[OPEN_MAX], loose_count;

static int hold_loosely(int fd)
{
    return loose[loose_count++] = hold(fd);
}

static void let_go_down_to(int count)
{
    while (loose_count > count)
        let_go(loose[--loose_count]);
}

static void make_pipe(int *ends)
{
    if (pipe(ends) < 0)
        fail("redir", "cannot make a pipe: %s", strerror(errno));
    hold_loosely(ends[0]);
    hold_loosely(ends[1]);
}

static int checked(int n)
{
    if (n >= DESCRIPTORS)
        fail("redir", "descriptors run from 0 to 9");
    return n;
}

static void empty_target(Target *target)
{
    while (target->count > 0)
        set_channel(&target->files[--target->count], CLOSED, CLOSED);
}

static void add_file(Target *target, int in, int out)
{
    Channel *file = &target->files[target->count++];
    file->in = hold(in);
    file->out = hold(out);
}

/* Puts a pipe, and a process that copies, in the place of several files. */
static void join_files(Target *target)
{
    if (target->count < 2)
        return;
    int before = loose_count, count = target->count, ends[2], fds[MOST_GATHERED + 1];
    bool writing = target->mode == WRITING;
    make_pipe(ends);
    if (start_child("redir")) {
        for (int i = 0; i < count; i++)
            fds[i] = target->files[i].in;
        fds[count] = ends[!writing];
        keep_only(fds, count + 1);
        if (writing)
            copy_to_all(ends[0], fds, count);
        copy_from_each(fds, count, ends[1]);
    }
    children->takes_output = writing;
    empty_target(target);
    add_file(target, ends[writing], ends[writing]);
    let_go_down_to(before);
}

/* Readies descriptor `n` to take one more file. */
static Target *prepare(int n, int mode)
{
    Target *target = &plan[checked(n)];
    if (!(planned & 1 << n))
        target->count = 0;
    planned |= 1 << n;
    if (target->count != 0 && (mode == BOTH_WAYS || mode != target->mode))
        fail("redir", "the redirections of descriptor %d do not go together", n);
    target->mode = mode;
    if (target->count == MOST_GATHERED)
        join_files(target);
    return target;
}

static int open_file(const char *path, int mode)
{
    if (*path == '\0')
        fail("redir", "the file name is empty");
    int how = mode == READING ? O_RDONLY : mode == BOTH_WAYS ? O_RDWR : O_WRONLY;
    int fd = mode == WRITING ? creat(path, 0666) : open(path, how);
    if (fd < 0 && errno == ENOENT && mode != READING && (fd = creat(path, 0666)) >= 0) {
        close(fd);
        fd = open(path, how);
    }
    if (fd < 0)
        fail("redir", "%s: %s", path, strerror(errno));
    if (mode == APPENDING)
        mark_appending(fd);
    return fd;
}

static void plan_files(int n, int mode, Node word)
{
    List paths = {0};
    expand_word(word, &paths);
    for (int i = 0; i < paths.count; i++) {
        Target *target = prepare(n, mode & BOTH_WAYS);
        int fd = open_file(paths.items[i], mode);
        add_file(target, fd, fd);
    }
}

static void plan_duplication(int n, int mode, int original)
{
    Channel file = descriptors[checked(original)];
    if (planned & 1 << original) {
        join_files(&plan[original]);
        file = plan[original].files[0];
        if (plan[original].count == 0)
            file.in = CLOSED;
    }
    if (file.in == CLOSED)
        fail("redir", "descriptor %d is not open", original);
    add_file(prepare(n, mode), mode == WRITING ? file.out : file.in,
             mode == READING ? file.in : file.out);
}

static void plan_closing(int n)
{
    if (planned & 1 << checked(n))
        empty_target(&plan[n]);
    prepare(n, READING);
}

static void check_specs(Node pipes)
{
    unsigned ours = 0, theirs = 0;
    for (const char *spec = body_of(pipes); spec != after(pipes); spec += SPEC_SIZE) {
        if ((ours & 1 << checked(spec[0])) || (theirs & 1 << checked(spec[2])))
            fail("redir", "a descriptor is named twice on one side of the pipes");
        ours |= 1 << spec[0];
        theirs |= 1 << spec[2];
    }
}

/* Plans our end of a pipe, and sets `theirs` to the other. */
static void plan_pipe(int n, int mode, Channel *theirs)
{
    Target *target = prepare(n, mode);
    int first[2], second[2];
    make_pipe(first);
    if (mode == BOTH_WAYS) {
        make_pipe(second);
        add_file(target, first[0], second[1]);
        theirs->in = second[0];
        theirs->out = first[1];
    } else {
        int ours = mode == WRITING;
        add_file(target, first[ours], first[ours]);
        theirs->in = theirs->out = first[!ours];
    }
}

/* True in the new process. */
static bool start_coprocess(Node pipes)
{
    Channel theirs[DESCRIPTORS];
    const char *end = after(pipes);
    bool only_reads = end != body_of(pipes);
    check_specs(pipes);
    for (const char *spec = body_of(pipes); spec != end; spec += SPEC_SIZE) {
        plan_pipe(spec[0], spec[1], &theirs[(int)spec[2]]);
        only_reads &= spec[1] == WRITING;
    }
    if (!start_child("redir")) {
        /* The end of any other shell does not kill what it has yet to write. */
        children->takes_output = only_reads && is_initial_shell;
        let_go_down_to(0);
        return false;
    }
    for (const char *spec = body_of(pipes); spec != end; spec += SPEC_SIZE)
        descriptors[(int)spec[2]] = theirs[(int)spec[2]];
    keep_only_table();
    return true;
}

static void plan_redirection(Node node, Node first, Node command)
{
    const char *body = body_of(node);
    switch (kind_of(node)) {
    case OPENING:
        plan_files(body[1], body[0], body + 2);
        break;
    case DUPLICATION:
        plan_duplication(body[1], body[0] & BOTH_WAYS, body[2]);
        break;
    case CLOSING:
        plan_closing(body[1]);
        break;
    case PIPES:
        if (start_coprocess(node))
            run_feeders(first, command);
        break;
    case COPROCESS:
        if (start_coprocess(body))
            end_process(run_list(after(body), after(node), true));
        break;
    }
}

static void put_into_effect(Redirections *made)
{
    for (int n = 0; planned >> n != 0; n++) {
        if (planned & 1 << n)
            join_files(&plan[n]);
    }
    for (int n = 0; planned >> n != 0; n++) {
        if (planned & 1 << n) {
            made->saved[n] = descriptors[n];
            descriptors[n] = plan[n].files[0];
            if (plan[n].count == 0)
                descriptors[n].in = descriptors[n].out = CLOSED;
        }
    }
    made->changed = planned;
    made->complete = true;
}

static void discard_plan(void)
{
    let_go_down_to(0);
    for (int n = 0; planned >> n != 0; n++) {
        if (planned & 1 << n)
            empty_target(&plan[n]);
    }
}

static void end_redirections(Undo *undo)
{
    Redirections *made = (Redirections *)undo;
    if (!made->complete)
        discard_plan();
    for (int n = 0; made->changed >> n != 0; n++) {
        if (made->changed & 1 << n) {
            set_channel(&descriptors[n], CLOSED, CLOSED);
            descriptors[n] = made->saved[n];
        }
    }
    made->status = wait_for_children(made->mark);
}

void redirect(Redirections *made, Node first, Node command)
{
    planned = made->changed = 0;
    loose_count = 0;
    made->complete = false;
    made->mark = children;
    push_undo(&made->undo, end_redirections);
    for (Node node = body_of(command), end = after(command); node != end; node = after(node))
        plan_redirection(node, first, command);
    put_into_effect(made);
}

void make_permanent(Redirections *made)
{
    for (int n = 0; n < DESCRIPTORS; n++) {
        if (made->changed & 1 << n)
            set_channel(&made->saved[n], CLOSED, CLOSED);
    }
    made->changed = 0;
    abandon_children(made->mark);
}
