/* What the shell holds of the system's: open files and child processes. */
#pragma once
#include <dirent.h>

#include "shell.h"

/* descriptors.c
 *
 * The descriptors that scripts name are a table in the shell, and become the system's own only
 * just before an exec. So a redirection saves nothing by copying, and a two-way pipe, which the
 * kernel lacks, can be a pair of ordinary ones. */
#define DESCRIPTORS 10
#define CLOSED (-1)

/* Two of the system's descriptors, which differ only in a two-way pipe. */
typedef struct {
    int in, out;
} Channel;

extern Channel descriptors[DESCRIPTORS];

void inherit_descriptors(void);
/* A system descriptor is closed when its last holder lets go. CLOSED may be given to either. */
int hold(int fd);
void let_go(int fd);
/* The kernel cannot append, so a file opened by `>>` is wound to its end before each use. */
void mark_appending(int fd);
int wind_if_appending(int fd);
#define error_output() wind_if_appending(descriptors[STDERR_FILENO].out)
/* Lets go of what `channel` had, and holds these. */
void set_channel(Channel *channel, int in, int out);
/* In a new process: closes all but these, or all but those in the table. */
void keep_only(const int *fds, int count);
void keep_only_table(void);
void install_descriptors(void);

/* Thrown, with status 0, by a builtin whose reader has gone. */
#define BROKEN_PIPE "shell.pipe"

/* The names in a directory, but for `.` and `..`. Opening it pushes an Undo that closes it. */
typedef struct {
    Undo undo;
    DIR *directory;
} Listing;

void open_listing(Listing *listing, const char *path);
const char *next_name(Listing *listing);

/* children.c */
typedef struct Child {
    struct Child *older;
    int pid, status;
    bool takes_output; /* if it outlives its command, the shell waits for it before ending */
} Child;

/* Those that commands in progress will wait for, newest first, in scratch memory. */
extern Child *children;

/* Forks, or throws shell.err.KIND. True in the new process. */
bool start_child(const char *kind);
/* Waits for those newer than `mark`, and returns the OR of their statuses. */
int wait_for_children(const Child *mark);
void abandon_children(const Child *mark);
bool has_children(void);
void catch_interrupts(void);
_Noreturn void end_process(long status);
long run_in_subshell(const char *text);
void run_in_background(const char *text);
void capture_lines(const char *text, List *lines);

/* redirect.c */
typedef struct {
    Undo undo;
    const Child *mark;
    bool complete;
    unsigned changed; /* a bit for each descriptor */
    Channel saved[DESCRIPTORS];
    int status; /* of its processes, once undone */
} Redirections;

/* Makes the redirections of `command`, and pushes the Undo that ends them. Its pipeline starts
 * with `first`. */
void redirect(Redirections *made, Node first, Node command);
/* Leaves that Undo nothing to do. */
void make_permanent(Redirections *made);

/* junction.c: the processes that join several files to one descriptor. */
_Noreturn void copy_to_all(int from, int *to, int count);
_Noreturn void copy_from_each(const int *from, int count, int to);
