/* The older editions' calls on processes. Their user and group numbers have 8 bits. */
#include <string.h>

#include "clock.h"
#include "error.h"
#include "exec.h"
#include "older.h"
#include "signals.h"

#define NICEST 19
#define RUDEST (-20)

enum { UNAME, UDATA, USTAT, UTIME };

/* getpid(), which leaves r1 alone */
int sys_older_getpid(const unsigned *arg)
{
    (void)arg;
    return current->pid;
}

/* getuid(): the real number in the low byte, and the effective in the high */
int sys_older_getuid(const unsigned *arg)
{
    (void)arg;
    return current->effective_uid << 8 | (current->uid & 0377);
}

/* getgid(), likewise */
int sys_older_getgid(const unsigned *arg)
{
    (void)arg;
    return current->effective_gid << 8 | (current->gid & 0377);
}

/* setuid(uid) */
int sys_older_setuid(const unsigned *arg)
{
    unsigned uid = arg[0] & 0377;

    return sys_setuid(&uid);
}

/* setgid(gid) */
int sys_older_setgid(const unsigned *arg)
{
    unsigned gid = arg[0] & 0377;

    return sys_setgid(&gid);
}

/* nice(value), which is not added to the last */
int sys_older_nice(const unsigned *arg)
{
    int value = arg[0];

    if (value < 0 && !process_is_root()) {
        current->nice = 0;
        return -1;
    }
    current->nice = value > NICEST ? NICEST : value < RUDEST ? RUDEST : value;
    return 0;
}

/* sleep(seconds) */
int sys_older_sleep(const unsigned *arg)
{
    return clock_sleep(arg[0]) ? 0 : -1;
}

/* kill(pid, number). In the Sixth Edition it never reaches the caller. */
int sys_older_kill(const unsigned *arg)
{
    unsigned pending = current->pending;

    if (IS_PWB)
        return sys_kill(arg);
    if ((pid_t)arg[0] == current->pid)
        return fail(ESRCH);
    int result = sys_kill(arg);
    current->pending = pending;
    return result;
}

/* times(buffer). In the Sixth Edition a process's own two are words. */
int sys_older_times(const unsigned *arg)
{
    const struct tms *times = &current->times;
    struct {
        unsigned user, system;
        long children_user, children_system;
    } older = {(unsigned)times->tms_utime, (unsigned)times->tms_stime, times->tms_cutime,
               times->tms_cstime};

    if (IS_PWB)
        return sys_times(arg);
    return copy_out(arg[0], &older, sizeof older) ? 0 : -1;
}

/* setpgrp(). Our only groups are those of terminals, so it leaves that one. */
int sys_older_setpgrp(const unsigned *arg)
{
    if (!IS_PWB)
        return sys_unknown(arg);
    current->terminal = NO_TERMINAL;
    return 0;
}

static void take_variable(const char *string, const char *prefix, char *to, unsigned room)
{
    if (strncmp(string, prefix, strlen(prefix)) == 0)
        strncpy(to, string + strlen(prefix), room - 1);
}

void older_note_login(const char *strings, unsigned count)
{
    struct login *login = &CONTEXT->login;

    for (; count; count--, strings += strlen(strings) + 1) {
        take_variable(strings, "USER=", login->name, sizeof login->name);
        take_variable(strings, "HOME=", login->directory, sizeof login->directory);
    }
    if (!login->terminal[0])
        login->terminal[0] = '8'; /* the console's letter */
}

/* exec(path, arguments). Our shells want the login too, and look for it in the environment. */
int sys_older_exec(const unsigned *arg)
{
    const struct login *login = &CONTEXT->login;
    char user[sizeof "USER=" + sizeof login->name] = "USER=";
    char home[sizeof "HOME=" + sizeof login->directory] = "HOME=";
    const char *environment[] = {user, home, NULL};

    memcpy(user + strlen(user), login->name, sizeof login->name);
    memcpy(home + strlen(home), login->directory, sizeof login->directory);
    return exec_with_environment(arg[0], arg[1], environment) ? 0 : -1;
}

static bool user_data(address_t data, bool sets)
{
    if (sets)
        return process_is_root() && copy_in(&CONTEXT->login, data, sizeof CONTEXT->login);
    return copy_out(data, &CONTEXT->login, sizeof CONTEXT->login);
}

/* pwbsys(r0, r1, function) */
int sys_older_pwbsys(const unsigned *arg)
{
    static const char system_name[] = "unixhpht"; /* that of the kernel on its tape */
    unsigned path_and_times[2] = {arg[1], arg[0]};

    if (!IS_PWB)
        return sys_unknown(arg);
    switch (arg[2]) {
    case UNAME:
        return copy_out(arg[0], system_name, sizeof system_name - 1) ? 0 : -1;
    case UDATA:
        return user_data(arg[0], arg[1] != 0) ? 0 : -1;
    case USTAT:
        return older_ustat(arg[1], arg[0]);
    case UTIME:
        return process_is_root() ? sys_utime(path_and_times) : -1;
    default:
        return fail(EFAULT);
    }
}
