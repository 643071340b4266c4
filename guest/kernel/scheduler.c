#include "scheduler.h"

#include "clock.h"
#include "error.h"
#include "process.h"

volatile bool attention;

static struct process *first_ready;
static struct process *last_ready; /* meaningless while there is no first */
static int ticks_left;

void make_ready(struct process *process)
{
    process->next = NULL;
    process->waiting_in = NULL;
    if (first_ready)
        last_ready->next = process;
    else
        first_ready = process;
    last_ready = process;
}

void schedule(void)
{
    while (!first_ready) {
        machine_idle();
        clock_catch_up(NULL);
    }
    struct process *next = first_ready;
    first_ready = next->next;
    ticks_left = next->nice > 0 ? 1 : next->nice < 0 ? 2 * TIME_SLICE : TIME_SLICE;
    if (next->pending)
        attention = true;
    if (next != current) {
        current = next;
        context_switch(next->slot);
    }
}

bool sleep_in(struct wait_queue *queue)
{
    struct process *self = current;

    if (self->pending)
        return fail_false(EINTR);
    self->grace = 0;
    self->waiting_in = queue;
    self->next = queue->first;
    queue->first = self;
    schedule();
    return !self->pending || fail_false(EINTR);
}

/* The queue has the latest sleeper first; the earliest should run first. */
void wake_all(struct wait_queue *queue)
{
    while (queue->first) {
        struct process **link = &queue->first;
        while ((*link)->next)
            link = &(*link)->next;
        make_ready(*link);
        *link = NULL;
    }
}

void wake_all_urgently(struct wait_queue *queue)
{
    struct process *process;

    while ((process = queue->first) != NULL) {
        queue->first = process->next;
        process->waiting_in = NULL;
        process->next = first_ready;
        if (!first_ready)
            last_ready = process;
        first_ready = process;
        ticks_left = 0;
        attention = true;
    }
}

void wake(struct process *process)
{
    struct process **link = &process->waiting_in->first;

    while (*link != process)
        link = &(*link)->next;
    *link = process->next;
    make_ready(process);
}

void scheduler_charge(unsigned ticks)
{
    if (ticks_left > 0)
        ticks_left -= ticks;
}

void scheduler_preempt(void)
{
    if (ticks_left <= 0 && first_ready) {
        make_ready(current);
        schedule();
    }
}
