/* Phantoms and batch jobs: users without a terminal, who take their commands from a file.
 * Each is another process of this program. Locks do not hold between processes, so its starter waits for it. */
#pragma once
#include "../machine/arguments.h"

extern bool is_phantom;

/* Makes this process a phantom, and reads its file up to the command SWT. False if there is none. */
bool phantom_start(const char *path);

/* The command JOB. Returns an error code. */
int submit_job(void);

/* PHANT$ */
Entry start_phantom;
