/* Whose commands a program imitates. A command that includes this is built once for each edition.
 * The three names are constants, so the compiler drops what `if (SIXTH)` rules out. */
#pragma once
#include <stdbool.h>
#include <sys/types.h>

#define EDITION_SIXTH 1
#define EDITION_PWB 2
#define EDITION_SEVENTH 3

#ifndef EDITION
#define EDITION EDITION_SEVENTH
#endif

#define SIXTH (EDITION == EDITION_SIXTH)
#define PWB (EDITION == EDITION_PWB)
#define SEVENTH (EDITION == EDITION_SEVENTH)

#define BY_EDITION(sixth, pwb, seventh) (SIXTH ? (sixth) : PWB ? (pwb) : (seventh))

/* The rest is in editions/lib, which is built for each edition too. */

/* Like complain and die, for a message that an edition may have put on the standard output.
 * The format may leave its last arguments unused. */
void say(int fd, const char *format, ...);
_Noreturn void quit(int fd, int status, const char *format, ...);
/* Like perror, in the edition's words. */
void report_error(const char *prefix);

/* The blocks that the edition's ls and du counted for a file of this size. */
long blocks_for_size(off_t size);

/* Says why the command could not be executed, in the words that most of the edition's programs used. */
void report_not_run(const char *name);
/* Runs the command and returns its status as wait gives it, or -1 if there can be no new process.
 * If it cannot be executed, the child calls `explain`, unless that is NULL, and exits with `failure`. */
int run_child(char **argv, void (*explain)(const char *name), int failure);
