/* Who runs next: round robin, with waiting done in queues. */
#pragma once

#include <stdbool.h>

struct process;

struct wait_queue {
    struct process *first;
};

/* Set when there is work for process_attend: ticks, signals, or a turn that has ended. */
extern volatile bool attention;

void make_ready(struct process *process);

/* Waits to be woken; the caller must then test its condition again. If a signal is pending,
 * fails with EINTR instead. */
bool sleep_in(struct wait_queue *queue);
void wake_all(struct wait_queue *queue);

/* The same for a person's keystroke: the woken go first. */
void wake_all_urgently(struct wait_queue *queue);

/* Takes one process out of the queue that it waits in. */
void wake(struct process *process);

/* Gives up the processor until the current process is made ready again. */
void schedule(void);

void scheduler_charge(unsigned ticks);

/* Lets others run if the current process has had its turn. */
void scheduler_preempt(void);
