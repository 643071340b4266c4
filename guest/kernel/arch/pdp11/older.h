/* The system calls of the Fifth and Sixth Editions and of PWB/UNIX 1.0, where they are not the
 * Seventh's. trap.s has the shapes of their arguments. */
#pragma once

#include "calls.h"
#include "context.h"
#include "lent.h"

#define IS_PWB (CONTEXT->edition == PWB_EDITION)

/* edition.c. `start` is the program's first words. */
enum edition edition_of(const struct inode *file, const unsigned *start);

/* older_calls.c */
extern system_call *const older_calls[SYS_COUNT];

/* older_files.c */
system_call sys_older_read, sys_older_open, sys_older_creat, sys_older_mknod, sys_older_chown;
system_call sys_older_stat, sys_older_fstat, sys_older_seek, sys_older_tell, sys_older_dup;
system_call sys_older_stty, sys_older_gtty;
int older_ustat(unsigned drive, address_t to);

/* older_processes.c */
system_call sys_older_getpid, sys_older_getuid, sys_older_getgid, sys_older_setuid;
system_call sys_older_setgid, sys_older_nice, sys_older_sleep, sys_older_kill, sys_older_times;
system_call sys_older_setpgrp, sys_older_exec, sys_older_pwbsys;

/* PWB's login left the name and directory in the kernel. We take them from the environment, which
 * an older program does not get. `strings` has `count` of them. */
void older_note_login(const char *strings, unsigned count);
