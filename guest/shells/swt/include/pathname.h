/* Subsystem pathnames: templates, ports by name, and the line printer. */
#pragma once
#include <stdbool.h>
#include <strlist.h>
#include <text.h>

#define PORTS 3
#define PRINTER "/dev/lp"

/* template.c */
/* Names and definitions in turn, ended by NULL. */
extern const char *const system_templates[];
StringList *user_templates(void);
/* Has the user's templates read again when they are next needed. */
void forget_templates(void);
/* False if a template is unknown, unclosed or circular. */
bool expand_templates(Text *result, const char *source);
/* The process that =pid= names: the shell, for its commands too. */
extern int subsystem_pid;
const char *login_name(void);
const char *weekday_name(int weekday);

/* pathname.c */
/* The kernel's name for a file, good until the next call. One that cannot exist if the pathname
 * is bad. */
const char *resolve(const char *pathname);
/* The port that /dev/stdin1, /dev/stdout2 and their kin name, from 1; otherwise 0. */
int named_input_port(const char *pathname);
int named_output_port(const char *pathname);
/* What follows /dev/lps, or NULL if this is not the printer. */
const char *printer_options(const char *pathname);
/* Opens for writing, at the end. The file is made if need be. */
int open_to_append(const char *path);

/* spool.c */
/* Prints all of a file. The destination and form may be NULL. False if that failed. */
bool spool(int fd, const char *options, const char *destination, const char *form);
