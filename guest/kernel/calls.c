#include "calls.h"

#include "error.h"
#include "signals.h"

int sys_unknown(const unsigned *arg)
{
    (void)arg;
    signal_send(current, SIGSYS);
    return fail(EINVAL);
}

int sys_unsupported(const unsigned *arg)
{
    (void)arg;
    return fail(EINVAL);
}

system_call *const system_calls[SYS_COUNT] = {
    [SYS_INDIRECT] = sys_unknown, [SYS_EXIT] = sys_exit,     [SYS_FORK] = sys_fork,
    [SYS_READ] = sys_read,        [SYS_WRITE] = sys_write,   [SYS_OPEN] = sys_open,
    [SYS_CLOSE] = sys_close,      [SYS_WAIT] = sys_wait,     [SYS_CREAT] = sys_creat,
    [SYS_LINK] = sys_link,        [SYS_UNLINK] = sys_unlink, [SYS_EXEC] = sys_exec,
    [SYS_CHDIR] = sys_chdir,      [SYS_TIME] = sys_time,     [SYS_MKNOD] = sys_mknod,
    [SYS_CHMOD] = sys_chmod,      [SYS_CHOWN] = sys_chown,   [SYS_BREAK] = sys_break,
    [SYS_STAT] = sys_stat,        [SYS_LSEEK] = sys_lseek,   [SYS_GETPID] = sys_getpid,
    [SYS_MOUNT] = sys_mount,      [SYS_UMOUNT] = sys_umount, [SYS_SETUID] = sys_setuid,
    [SYS_GETUID] = sys_getuid,    [SYS_STIME] = sys_stime,   [SYS_PTRACE] = sys_unsupported,
    [SYS_ALARM] = sys_alarm,      [SYS_FSTAT] = sys_fstat,   [SYS_PAUSE] = sys_pause,
    [SYS_UTIME] = sys_utime,      [SYS_STTY] = sys_stty,     [SYS_GTTY] = sys_gtty,
    [SYS_ACCESS] = sys_access,    [SYS_NICE] = sys_nice,     [SYS_FTIME] = sys_ftime,
    [SYS_SYNC] = sys_sync,        [SYS_KILL] = sys_kill,     [38] = sys_unknown,
    [39] = sys_unknown,           [40] = sys_unknown,        [SYS_DUP] = sys_dup,
    [SYS_PIPE] = sys_pipe,        [SYS_TIMES] = sys_times,   [SYS_PROFIL] = sys_unsupported,
    [45] = sys_unknown,           [SYS_SETGID] = sys_setgid, [SYS_GETGID] = sys_getgid,
    [SYS_SIGNAL] = sys_signal,    [49] = sys_unknown,        [50] = sys_unknown,
    [SYS_ACCT] = sys_unsupported,     [SYS_PHYS] = sys_unsupported,  [SYS_LOCK] = sys_lock,
    [SYS_IOCTL] = sys_ioctl,      [55] = sys_unknown,        [SYS_MPX] = sys_unsupported,
    [57] = sys_unknown,           [58] = sys_unknown,        [SYS_EXECVE] = sys_execve,
    [SYS_UMASK] = sys_umask,      [SYS_CHROOT] = sys_chroot, [SYS_WORLD] = sys_world,
    [63] = sys_unknown,
};
