/* Running another program. */
#pragma once

#define STATUS_NOT_RUN 127

/* Runs the command, found through PATH, and returns its status as wait gives it, or -1 if there
 * can be no new process. If it cannot be executed, that is said, and it exits STATUS_NOT_RUN. */
int run_and_wait(char *const argv[]);
/* The status of that child, or -1 if there is none. Others that end meanwhile are forgotten. */
int wait_for_child(int child);
