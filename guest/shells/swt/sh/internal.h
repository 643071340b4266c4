/* The internal commands. Each is given its arguments, without its name. */
#pragma once
#include "shell.h"

typedef void Command(char **arguments);

/* internal.c */
/* False if there is no such command, or its class is among the `excluded`. */
bool run_internal(char **words, const char *excluded, size_t excluded_count);
/* What is added here goes to output port 1, at flush_output or when the command ends. */
extern Text output;
void flush_output(void);
void print_line(const char *s);
void print_number(long n);
/* The words with blanks between them, for as long as the net lasts. */
char *joined(char **words);
/* The next line of input port 1, or NULL. */
const char *input_line(void);
/* These write a line to output port 3. */
void remark(const char *format, ...);
_Noreturn void refuse(const char *message);

Command do_arg, do_args, do_argsto, do_nargs, do_quote;                /* arguments.c */
Command do_if, do_else, do_case, do_when, do_goto, do_repeat, do_exit; /* control.c */
Command do_dump, do_shtrace;                                           /* debug.c */
Command do_eval;                                                       /* eval.c */
Command do_date, do_day, do_time, do_line, do_login_name, do_installation, do_hist; /* inquiry.c */
Command do_set, do_declare, do_declared, do_forget, do_vars;                        /* setting.c */
Command do_echo, do_take, do_drop, do_substr, do_index;                             /* strings.c */
Command do_cd, do_sh, do_stop, do_x, do_primos, do_debugger;                        /* system.c */
