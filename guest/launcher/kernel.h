/* The system calls that the launcher needs, on any kernel from the Fifth Edition to the Seventh. */
#pragma once

#include <stdbool.h>

enum edition { SIXTH = '6', WORKBENCH = 'p', SEVENTH = '7' }; /* the Fifth passes for the Sixth */
enum { READING, WRITING, UPDATING };

/* Set before any call is made. */
extern enum edition edition;

/* Those with a result give -1 on failure. */
int fork_process(void);
int await_child(int *status);
_Noreturn void end_process(int status);
void execute(const char *path, char **arguments, char **environment);
void kill_process(int process);
void hang_up_process(int process);
void ignore_signals(void);
void hurry(void);
void rest(int seconds);
void become(int user, const char *name, const char *home);

int open_file(const char *path, int mode);
void close_file(int fd);
int copy_file(int fd);
int read_file(int fd, char *bytes, int count);
void write_file(int fd, const char *bytes, int count);
void make_pipe(int ends[2]);
void seek_block(int fd, int block);
void seek_by(int fd, int bytes);
void remove_file(const char *path);
void enter_directory(const char *path);
void sync_disks(void);

/* It first waits for the terminal's output to drain. */
void set_terminal(int fd, bool for_person);
