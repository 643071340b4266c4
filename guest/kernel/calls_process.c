/* The system calls on processes and time. */
#include <sys/timeb.h>

#include "calls.h"
#include "clock.h"
#include "error.h"
#include "exec.h"
#include "signals.h"

#define NICEST 19
#define RUDEST (-20)

/* fork() */
int sys_fork(const unsigned *arg)
{
    (void)arg;
    return process_fork();
}

/* exit(status) */
int sys_exit(const unsigned *arg)
{
    process_exit((arg[0] & 0377) << 8);
}

/* wait(): the child, then its status */
int sys_wait(const unsigned *arg)
{
    int status;
    pid_t child = process_wait(&status);

    (void)arg;
    if (child >= 0)
        set_second_result(status);
    return child;
}

/* exec(path, arguments) */
int sys_exec(const unsigned *arg)
{
    return exec_program(arg[0], arg[1], 0) ? 0 : -1;
}

/* execve(path, arguments, environment) */
int sys_execve(const unsigned *arg)
{
    return exec_program(arg[0], arg[1], arg[2]) ? 0 : -1;
}

/* break(end) */
int sys_break(const unsigned *arg)
{
    return space_set_break(arg[0]) ? 0 : -1;
}

/* signal(number, handler) */
int sys_signal(const unsigned *arg)
{
    return signal_set_handler(arg[0], arg[1]);
}

/* kill(pid, number) */
int sys_kill(const unsigned *arg)
{
    return signal_kill(arg[0], arg[1]);
}

/* alarm(seconds) */
int sys_alarm(const unsigned *arg)
{
    return clock_set_alarm(arg[0]);
}

/* pause() */
int sys_pause(const unsigned *arg)
{
    static struct wait_queue never_woken;

    (void)arg;
    while (sleep_in(&never_woken))
        continue;
    return -1;
}

/* getpid(): its own, then its parent's */
int sys_getpid(const unsigned *arg)
{
    (void)arg;
    set_second_result(current->parent ? current->parent->pid : 0);
    return current->pid;
}

/* getuid(): real, then effective */
int sys_getuid(const unsigned *arg)
{
    (void)arg;
    set_second_result(current->effective_uid);
    return current->uid;
}

/* getgid(): real, then effective */
int sys_getgid(const unsigned *arg)
{
    (void)arg;
    set_second_result(current->effective_gid);
    return current->gid;
}

/* setuid(uid) */
int sys_setuid(const unsigned *arg)
{
    if ((uid_t)arg[0] != current->uid && !process_is_root())
        return -1;
    current->uid = current->effective_uid = arg[0];
    return 0;
}

/* setgid(gid) */
int sys_setgid(const unsigned *arg)
{
    if ((gid_t)arg[0] != current->gid && !process_is_root())
        return -1;
    current->gid = current->effective_gid = arg[0];
    return 0;
}

/* umask(mask) */
int sys_umask(const unsigned *arg)
{
    mode_t previous = current->umask;

    current->umask = arg[0] & 0777;
    return previous;
}

/* nice(increment) */
int sys_nice(const unsigned *arg)
{
    int increment = arg[0];

    if (increment < 0 && !process_is_root())
        return -1;
    long nice = (long)current->nice + increment;
    current->nice = nice > NICEST ? NICEST : nice < RUDEST ? RUDEST : (int)nice;
    return 0;
}

/* lock(flag): nothing is ever swapped, so every process is locked in memory already */
int sys_lock(const unsigned *arg)
{
    (void)arg;
    return process_is_root() ? 0 : -1;
}

/* time() */
int sys_time(const unsigned *arg)
{
    (void)arg;
    set_second_result((unsigned)now);
    return (int)(now >> 16);
}

/* ftime(buffer) */
int sys_ftime(const unsigned *arg)
{
    struct timeb time = {now, ticks_this_second * 1000 / HZ, 0, 0};

    return copy_out(arg[0], &time, sizeof time) ? 0 : -1;
}

/* stime(long time) */
int sys_stime(const unsigned *arg)
{
    if (!process_is_root())
        return -1;
    now = long_argument(arg);
    return 0;
}

/* times(buffer) */
int sys_times(const unsigned *arg)
{
    return copy_out(arg[0], &current->times, sizeof current->times) ? 0 : -1;
}
