/* Waiting for a child to end. */
#pragma once

#include <sys/types.h>

#define WIFEXITED(status) (((status) & 0177) == 0)
#define WEXITSTATUS(status) (((status) >> 8) & 0377)
#define WIFSIGNALED(status) (((status) & 0177) != 0)
#define WTERMSIG(status) ((status) & 0177)
#define WCOREDUMP(status) ((status) & 0200)

/* `status` may be null. */
pid_t wait(int *status);
