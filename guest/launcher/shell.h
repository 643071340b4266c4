/* Starting the system's own shell, and clearing up after it. */
#pragma once

struct request {
    const char *user, *home, *console, *directory;
    const char *program; /* the shell, unless a job is a program itself */
    char **arguments;
};

/* Descriptors 0 to 2 must be in place. */
_Noreturn void start_shell(const struct request *request);

/* Kills every process that was made since `first` was, and that one too. */
void kill_from(int first);
/* Sends the same processes a hangup. */
void hang_up_from(int first);

/* job.c and login.c */
_Noreturn void run_job(const struct request *request);
_Noreturn void run_login(const struct request *request);
