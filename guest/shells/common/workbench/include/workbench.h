/* What the Programmer's Workbench added to Thompson's shell by 1976, and so is in both the mashey
 * and the pwb shell: variables, a search path, `next` and `onintr`. */
#pragma once
#include <shell.h>

/* variables.c */

const char *variable(int letter);
void set_variable(int letter, const char *value);
void set_initial_variables(int argument_count, const char **shell);
void do_assign(Node *command, const Stage *stage);

/* transfer.c */

/* Keeps descriptor 0 as the shell found it, for `next` and `<--`. */
void remember_first_input(void);
/* A new descriptor for it. */
int first_input(void);
/* A login shell reads .profile before its terminal. */
void want_profile(void);
void do_next(Node *command, const Stage *stage);
void do_onintr(Node *command, const Stage *stage);

/* commands.c */

extern const char *command_name; /* for diagnostics */

void start_workbench(char **arguments, const char **shell);
const Builtin *find_workbench_builtin(const char *name);
/* False, after a diagnostic, if this shell is a restricted one. */
bool is_unrestricted(void);
/* Returns only on failure, with the words for it. */
const char *exec_found(char **words);

/* Each of the two shells supplies these. */

/* The shell that command files are given to. */
const char *command_file_shell(void);
/* The file named after `<`, or -1. */
int open_named_input(const char *name);
bool is_restricted(void);
/* Control has left for another file or for an interrupt's label. */
void leave_all_loops(void);
