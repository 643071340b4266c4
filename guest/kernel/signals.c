#include "signals.h"

#include "error.h"

#define BIT(signal) (1u << ((signal) - 1))
#define GRACE_TICKS 3

void signal_send(struct process *process, int signal)
{
    if (process->state != ALIVE || handler_ignores(process->handlers[signal]))
        return;
    process->pending |= BIT(signal);
    if (process->waiting_in)
        wake(process);
    attention = true;
}

/* Delivery resets a handler, so without this two quick Ctrl-Cs could end a shell on a busy machine. */
static bool is_between_handlers(const struct process *process, int signal)
{
    return process->grace > 0 && (process->caught & BIT(signal)) && !process->handlers[signal];
}

void signal_terminal(int line, int signal)
{
    FOR_EACH_PROCESS(process) {
        if (process != INIT && process->terminal == line && !is_between_handlers(process, signal))
            signal_send(process, signal);
    }
}

static bool is_addressed(const struct process *process, pid_t pid)
{
    if (process->state == FREE)
        return false;
    if (pid > 0)
        return process->pid == pid;
    if (process == INIT)
        return false;
    return pid == 0 ? process->terminal == current->terminal : pid == -1 && process != current;
}

static bool may_signal(const struct process *process)
{
    uid_t sender = current->effective_uid;

    return sender == ROOT_UID || sender == process->effective_uid || sender == process->uid;
}

int signal_kill(pid_t pid, int signal)
{
    int error = ESRCH;

    if (signal < 0 || signal >= NSIG)
        return fail(EINVAL);
    FOR_EACH_PROCESS(process) {
        if (!is_addressed(process, pid))
            continue;
        if (may_signal(process)) {
            error = 0;
            if (signal)
                signal_send(process, signal);
        } else if (error) {
            error = EPERM;
        }
    }
    return error ? fail(error) : 0;
}

int signal_set_handler(int signal, address_t handler)
{
    if (signal <= 0 || signal >= NSIG || signal == SIGKILL)
        return fail(EINVAL);
    address_t previous = current->handlers[signal];
    current->handlers[signal] = handler;
    current->pending &= ~BIT(signal);
    current->grace = 0;
    if (handler && !handler_ignores(handler))
        current->caught |= BIT(signal);
    return previous;
}

void signal_deliver(void)
{
    struct process *self = current;
    int signal = 1;

    while (!(self->pending & BIT(signal)))
        signal++;
    self->pending &= ~BIT(signal);
    address_t handler = self->handlers[signal];
    if (!handler)
        process_exit(signal);
    if (signal != SIGILL && signal != SIGTRAP)
        self->handlers[signal] = 0;
    self->grace = GRACE_TICKS;
    if (!context_signal(handler, signal))
        process_exit(SIGSEGV);
    if (self->pending)
        attention = true;
}

void signal_reset_handlers(void)
{
    address_t *handler = &current->handlers[1];

    for (unsigned caught = current->caught; caught; caught >>= 1, handler++) {
        if (!handler_ignores(*handler))
            *handler = 0;
    }
    current->caught = 0;
}
