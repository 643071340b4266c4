/* What the two files of builtins share. */
#pragma once
#include <options.h>

#include "shell.h"

/* builtins.c. Both concern the builtin most recently started. */
extern Options options;
_Noreturn void usage(void);
long number_parameter(const char *text);

/* control.c */
typedef long BuiltinFunction(char **words, int count);
BuiltinFunction do_and, do_break, do_case, do_catch, do_continue, do_eval, do_exit, do_for, do_if,
    do_interact, do_not, do_or, do_return, do_source, do_sub, do_throw, do_while;
