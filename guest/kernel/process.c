#include "process.h"

#include <string.h>

#include "clock.h"
#include "error.h"
#include "exec.h"
#include "file.h"
#include "image.h"
#include "signals.h"
#include "tty.h"

struct process processes[MAX_PROCESSES];
struct process *processes_end = processes + 1;
struct process *current = INIT;
long processes_made;

void process_start(struct inode *root)
{
    current->state = ALIVE;
    current->pid = 1;
    current->terminal = NO_TERMINAL;
    current->root = current->directory = root;
    root->holds += 2;
}

static bool pid_in_use(pid_t pid)
{
    FOR_EACH_PROCESS(process) {
        if (process->pid == pid && process->state != FREE)
            return true;
    }
    return false;
}

static pid_t new_pid(void)
{
    static pid_t last = 1;

    do
        last = last < MAX_PID ? last + 1 : 2;
    while (pid_in_use(last));
    return last;
}

/* Takes the holds for what a child has copied from its parent. */
static void share_resources(struct process *child)
{
    struct file **end = child->files + child->file_limit;

    for (struct file **file = child->files; file < end; file++) {
        if (*file)
            (*file)->holds++;
    }
    inode_hold(child->directory);
    inode_hold(child->root);
    if (child->world)
        inode_hold(child->world);
    child->image->users++;
}

static bool is_within_ration(int slot)
{
    int count = 0;

    FOR_EACH_PROCESS(process) {
        if (process->state != FREE && process->uid == current->uid)
            count++;
    }
    return count < PROCESS_RATION && slot < MAX_PROCESSES - UNRATIONED_SLOTS;
}

pid_t process_fork(void)
{
    struct process *child = processes;
    int slot = 0;

    for (; child->state != FREE; child++) {
        if (++slot == MAX_PROCESSES)
            return fail(EAGAIN);
    }
    if (current->uid >= FIRST_RATIONED_UID && !is_within_ration(slot))
        return fail(EAGAIN);
    if (!context_fork(slot, current->pid))
        return -1;
    pid_t pid = new_pid();
    memcpy(child, current, sizeof *child);
    child->slot = slot;
    child->pid = pid;
    child->parent = current;
    child->pending = 0;
    child->alarm = 0;
    child->times.tms_utime = child->times.tms_stime = 0;
    child->times.tms_cutime = child->times.tms_cstime = 0;
    share_resources(child);
    exec_inherit_command(slot);
    if (child >= processes_end)
        processes_end = child + 1;
    processes_made++;
    make_ready(child);
    return pid;
}

static void release_resources(struct process *self)
{
    for (int fd = 0; fd < self->file_limit; fd++) {
        if (self->files[fd])
            descriptor_close(fd);
    }
    inode_put(self->directory);
    inode_put(self->root);
    if (self->world)
        inode_put(self->world);
    space_release();
    image_put(self->image);
}

_Noreturn void process_exit(int status)
{
    struct process *self = current;

    release_resources(self);
    if (self == INIT) {
        volume_sync();
        tty_finish_output();
        machine_halt();
    }
    self->state = ENDED;
    self->status = status;
    self->alarm = 0;
    FOR_EACH_PROCESS(child) {
        if (child->parent == self) {
            child->parent = INIT;
            wake_all(&INIT->for_children);
        }
    }
    wake_all(&self->parent->for_children);
    schedule();
    panic("an ended process ran");
}

static pid_t bury(struct process *child, int *status)
{
    struct tms *times = &current->times;

    times->tms_cutime += child->times.tms_utime + child->times.tms_cutime;
    times->tms_cstime += child->times.tms_stime + child->times.tms_cstime;
    *status = child->status;
    child->state = FREE;
    child->parent = NULL;
    while (processes_end[-1].state == FREE)
        processes_end--;
    return child->pid;
}

/* An ended child is reported even if a signal came too: a key that kills a command also
 * signals its shell, which still needs the status. */
pid_t process_wait(int *status)
{
    for (bool interrupted = false;; interrupted = !sleep_in(&current->for_children)) {
        bool has_children = false;
        FOR_EACH_PROCESS(child) {
            if (child->parent != current)
                continue;
            if (child->state == ENDED)
                return bury(child, status);
            has_children = true;
        }
        if (!has_children)
            return fail(ECHILD);
        if (interrupted)
            return -1;
    }
}

bool process_is_root(void)
{
    return current->effective_uid == ROOT_UID || fail_false(EPERM);
}

void process_attend(void)
{
    do {
        attention = false;
        clock_catch_up(current);
        scheduler_preempt();
        if (current->pending)
            signal_deliver();
    } while (attention);
}
