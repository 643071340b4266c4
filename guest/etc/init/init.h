/* main.c runs a login or a job, class.c a shell on each terminal, and host.c answers line 3.
 * hangup.c ends processes gently. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#define GUEST 100 /* user and group */
#define HOME "/usr/guest"
#define USUAL_PATH "PATH=:/bin:/usr/bin"
#define STARTUP_FILE "/etc/startup"

#define SEATS 14
#define CLASS_GROUP 101
#define FIRST_STUDENT 201 /* among the users whose processes the kernel rations */

struct startup {
    bool is_job, is_class;
    const char *world;
    const char *directory;
    char **arguments; /* the shell's, or a class's key; the first is left for the shell's name */
    bool is_root;
    bool is_program; /* the arguments name a program to run in the shell's place */
};

/* Why the shell did not start. The child sends it through a pipe, as characters. */
enum step { ENTERING_WORLD, ENTERING_DIRECTORY, RUNNING_SHELL };

/* Returns only on failure. */
enum step start_shell(const struct startup *startup, char *const *environment);
void open_console(void);
_Noreturn void shut_down(void);

_Noreturn void run_class(const struct startup *startup);

/* Each starts a child that serves the host until it asks for a shutdown, and then ends with
 * status 0. They return the child, or -1. */
pid_t serve_host(void);
pid_t serve_host_for_class(const char *key);

/* The most time that busy processes get after a hangup. The host waits 60 seconds for an answer. */
#define SAVING_SECONDS 40
#define JOB_SAVING_SECONDS 4 /* a job may have been stopped for running too long */

/* For init itself, which goes on to shut down. */
void hang_up_all(int seconds);
/* Kills what is left. */
void hang_up_user(uid_t user);
