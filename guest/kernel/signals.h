/* Signals, by the Seventh Edition's rules. */
#pragma once

#include "process.h"

/* Does nothing if the process ignores it or has ended. */
void signal_send(struct process *process, int signal);

/* To every process on a line, init aside. */
void signal_terminal(int line, int signal);

/* The call `kill`. */
int signal_kill(pid_t pid, int signal);

/* The call `signal`: returns the previous handler. */
int signal_set_handler(int signal, address_t handler);

/* Acts on the current process's lowest pending signal, which may end it. */
void signal_deliver(void);

/* For exec: caught signals return to the default, and ignored ones stay ignored. */
void signal_reset_handlers(void);
