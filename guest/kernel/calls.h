/* System calls. Each takes its arguments as words, a long being two with the high one first.
 * It has failed if it returns -1 and has set call_error, which the machine clears beforehand. */
#pragma once

#include <sys/syscall.h>

typedef int system_call(const unsigned *arg);

extern system_call *const system_calls[SYS_COUNT];

/* calls_file.c: on descriptors. */
system_call sys_read, sys_write, sys_lseek, sys_close, sys_dup, sys_pipe, sys_fstat;
system_call sys_ioctl, sys_stty, sys_gtty;

/* calls_path.c: on names. */
system_call sys_open, sys_creat, sys_mknod, sys_link, sys_unlink, sys_stat, sys_access;
system_call sys_chmod, sys_chown, sys_utime, sys_chdir, sys_chroot, sys_world;
system_call sys_mount, sys_umount, sys_sync;

/* calls_process.c: on processes and time. */
system_call sys_fork, sys_exit, sys_wait, sys_exec, sys_execve, sys_break;
system_call sys_signal, sys_kill, sys_alarm, sys_pause;
system_call sys_getpid, sys_getuid, sys_getgid, sys_setuid, sys_setgid, sys_umask, sys_nice,
    sys_lock;
system_call sys_time, sys_ftime, sys_stime, sys_times;

/* No such call: sends SIGSYS. */
system_call sys_unknown;

/* A call that Unix has and we have not: fails with EINVAL. */
system_call sys_unsupported;

#define long_argument(arg) ((long)(arg)[0] << 16 | (arg)[1])
