/* Semaphores. There is only one process, so a wait that would block ends the command instead. */
#pragma once
#include "../machine/arguments.h"

/* SEM$OU, SEM$CL, SEM$DR, SEM$NF, SEM$TS and SEM$WT */
Entry semaphore_open, semaphore_close, semaphore_drain, semaphore_notify, semaphore_test, semaphore_wait;
