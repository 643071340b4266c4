/* One table serves the older editions. Under the Sixth, those that PWB added are no calls. */
#include "older.h"

#define SYS_SMDATE 30
#define SYS_SLEEP 35
#define SYS_SWITCHES 38
#define SYS_SETPGRP 39
#define SYS_TELL 40
#define SYS_PWBSYS 57

system_call sys_older_alarm, sys_older_pause, sys_older_access, sys_older_smdate, sys_older_switches;

int sys_older_alarm(const unsigned *arg)
{
    return IS_PWB ? sys_alarm(arg) : sys_unknown(arg);
}

int sys_older_pause(const unsigned *arg)
{
    return IS_PWB ? sys_pause(arg) : sys_unknown(arg);
}

int sys_older_access(const unsigned *arg)
{
    return IS_PWB ? sys_access(arg) : sys_unknown(arg);
}

/* smdate(path): by the Sixth Edition it did nothing */
int sys_older_smdate(const unsigned *arg)
{
    return IS_PWB ? sys_unknown(arg) : 0;
}

/* The console's switches, which on our machine are all down. */
int sys_older_switches(const unsigned *arg)
{
    (void)arg;
    return 0;
}

system_call *const older_calls[SYS_COUNT] = {
    [SYS_INDIRECT] = sys_unknown,      [SYS_EXIT] = sys_exit,
    [SYS_FORK] = sys_fork,             [SYS_READ] = sys_older_read,
    [SYS_WRITE] = sys_write,           [SYS_OPEN] = sys_older_open,
    [SYS_CLOSE] = sys_close,           [SYS_WAIT] = sys_wait,
    [SYS_CREAT] = sys_older_creat,     [SYS_LINK] = sys_link,
    [SYS_UNLINK] = sys_unlink,         [SYS_EXEC] = sys_older_exec,
    [SYS_CHDIR] = sys_chdir,           [SYS_TIME] = sys_time,
    [SYS_MKNOD] = sys_older_mknod,     [SYS_CHMOD] = sys_chmod,
    [SYS_CHOWN] = sys_older_chown,     [SYS_BREAK] = sys_break,
    [SYS_STAT] = sys_older_stat,       [SYS_LSEEK] = sys_older_seek,
    [SYS_GETPID] = sys_older_getpid,   [SYS_MOUNT] = sys_mount,
    [SYS_UMOUNT] = sys_umount,         [SYS_SETUID] = sys_older_setuid,
    [SYS_GETUID] = sys_older_getuid,   [SYS_STIME] = sys_stime,
    [SYS_PTRACE] = sys_unsupported,    [SYS_ALARM] = sys_older_alarm,
    [SYS_FSTAT] = sys_older_fstat,     [SYS_PAUSE] = sys_older_pause,
    [SYS_SMDATE] = sys_older_smdate,   [SYS_STTY] = sys_older_stty,
    [SYS_GTTY] = sys_older_gtty,       [SYS_ACCESS] = sys_older_access,
    [SYS_NICE] = sys_older_nice,       [SYS_SLEEP] = sys_older_sleep,
    [SYS_SYNC] = sys_sync,             [SYS_KILL] = sys_older_kill,
    [SYS_SWITCHES] = sys_older_switches, [SYS_SETPGRP] = sys_older_setpgrp,
    [SYS_TELL] = sys_older_tell,       [SYS_DUP] = sys_older_dup,
    [SYS_PIPE] = sys_pipe,             [SYS_TIMES] = sys_older_times,
    [SYS_PROFIL] = sys_unsupported,    [45] = sys_unknown,
    [SYS_SETGID] = sys_older_setgid,   [SYS_GETGID] = sys_older_getgid,
    [SYS_SIGNAL] = sys_signal,         [49] = sys_unknown,
    [50] = sys_unknown,                [51] = sys_unknown,
    [52] = sys_unknown,                [53] = sys_unknown,
    [54] = sys_unknown,                [55] = sys_unknown,
    [56] = sys_unknown,                [SYS_PWBSYS] = sys_older_pwbsys,
    [58] = sys_unknown,                [59] = sys_unknown,
    [60] = sys_unknown,                [61] = sys_unknown,
    [62] = sys_unknown,                [63] = sys_unknown,
};
