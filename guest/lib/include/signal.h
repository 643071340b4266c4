/* Signals, with the Seventh Edition's rules: delivery resets a handler to SIG_DFL (except for
 * SIGILL and SIGTRAP), and a slow system call that it interrupts fails with EINTR. */
#pragma once

#include <sys/types.h>

#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGIOT 6
#define SIGABRT SIGIOT
#define SIGEMT 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGBUS 10
#define SIGSEGV 11
#define SIGSYS 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define NSIG 17

typedef int sig_atomic_t;
typedef void (*sighandler_t)(int);

#define SIG_DFL ((sighandler_t)0)
#define SIG_IGN ((sighandler_t)1)
#define SIG_ERR ((sighandler_t) - 1)

sighandler_t signal(int number, sighandler_t handler);

/* Process 0 means all that share the terminal; -1, all the others but init.
 * Signal 0 only asks whether the process exists. */
int kill(pid_t pid, int number);
