/* Processes: their birth, end and identity. */
#pragma once

#include <signal.h>
#include <sys/times.h>
#include <unistd.h>

#include "arch.h"
#include "scheduler.h"

#define ROOT_UID 0
#define NO_TERMINAL (-1)

enum process_state { FREE, ALIVE, ENDED };

struct process {
    struct process *next;          /* among the ready, or in its wait queue */
    struct wait_queue *waiting_in; /* null if ready or running */
    enum process_state state;
    int slot;
    pid_t pid;
    struct process *parent;
    struct wait_queue for_children;
    int status; /* once it has ended */
    int nice;
    struct tms times;
    long alarm; /* when it rings, in ticks since boot; or 0 */

    uid_t uid, effective_uid;
    gid_t gid, effective_gid;
    mode_t umask;
    int terminal; /* the first serial line that it or an ancestor opened */

    unsigned pending;         /* signal n is bit n - 1 */
    unsigned caught;          /* the signals that exec may have to reset */
    int grace;                /* ticks that a handler still has to set itself again */
    address_t handlers[NSIG]; /* 0 for the default */

    struct image *image;
    struct inode *directory;
    struct inode *root;
    struct inode *world; /* null outside any world */
    unsigned long close_on_exec;
    int file_limit; /* no descriptor from here on is open */
    struct file *files[OPEN_MAX];
};

extern struct process processes[MAX_PROCESSES];
extern struct process *processes_end; /* all from here on are free */
extern struct process *current;
extern long processes_made;

#define INIT (&processes[0])
#define FOR_EACH_PROCESS(p) for (struct process *p = processes; p < processes_end; p++)

/* Makes the running code process 1. */
void process_start(struct inode *root);

/* Returns the child's pid. The child never returns from here: it starts in user mode. */
pid_t process_fork(void);

/* `status` is as wait reports it. When init ends, the machine halts. */
_Noreturn void process_exit(int status);
pid_t process_wait(int *status);

/* Fails with EPERM. */
bool process_is_root(void);

/* The last step before user mode, whenever `attention` is set. */
void process_attend(void);
