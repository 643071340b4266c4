/* The intent shell. A command's life: input.c, parse.c, execute.c, expand.c, redirect.c, and then
 * functions.c, builtins.c or program.c. Every error is an exception: see exceptions.c. */
#pragma once
#include <alloc.h>
#include <arena.h>
#include <signal.h>
#include <stdbool.h>
#include <text.h>

#include "syntax.h"

/* main.c */
extern bool is_initial_shell; /* the system stops when it ends */
#define SIGSHUTDOWN 16

/* memory.c */
/* For what lasts no longer than the command being run. */
extern Arena scratch;
#define allocate(size) arena_alloc(&scratch, (size))
#define copy_string(s) arena_strdup(&scratch, (s))
char *concatenate(const char *left, const char *right);
/* Every recursion passes here. */
void check_stack(void);
/* Sets some memory aside again, if there is plenty. */
void restore_reserve(void);

/* Strings, in scratch memory. A zeroed List is empty; otherwise NULL ends its items. */
typedef struct {
    char **items;
    int count, capacity;
} List;

void list_reserve(List *list, int extra);
void list_add(List *list, const char *item);
char *join(char *const *items, int count, const char *separator);

/* numbers.c */
bool parse_number(const char *text, long *number);
char *format_number(long number);

/* exceptions.c */
extern const char *exception; /* the last one thrown */
extern long exception_status;
extern volatile sig_atomic_t interrupted;

/* What must be done on leaving a construct, whether by an exception or not. It must not throw. */
typedef struct Undo {
    struct Undo *outer;
    void (*action)(struct Undo *undo);
} Undo;

void push_undo(Undo *undo, void (*action)(Undo *undo));
void pop_undo(void);
/* False if `work` threw. Either way the status is stored. */
typedef long Work(void *argument);
bool attempt(Work *work, void *argument, long *status);
#define attempt_text(text, status) attempt((Work *)run_text, (void *)(text), (status))
_Noreturn void throw(const char *what, long status);
_Noreturn void rethrow(void);
/* Throws shell.err.KIND with a message. */
_Noreturn void fail(const char *kind, const char *format, ...);
bool exception_is(const char *identifier);
void report_exception(void);
/* For a new subshell, which no exception leaves. */
void forget_handlers(void);

/* `catch` is a function that calls a builtin. While it is unchanged, the call is made directly. */
#define STANDARD_CATCH "shell.catch -- ${shell.argv}"

/* variables.c */
typedef struct {
    int count;
    size_t size; /* of the strings, which follow one after another */
} Value;

#define strings_of(value) ((char *)((value) + 1))

/* Its name follows it. */
typedef struct Variable {
    struct Variable *next;
    Value *value; /* NULL if unset */
    Code *code;   /* the value as a function, once called */
    int pins;     /* how many older values wait to come back */
} Variable;

#define name_of(variable) ((char *)((variable) + 1))
#define FUNCTION_PREFIX "shell.func."

/* Cleared whenever shell.spath may have changed, since every command depends on that. */
extern bool spath_is_known;

Value *value_of(const char *name);
/* The same for FUNCTION_PREFIX and the name. */
Variable *find_function(const char *name);
/* Its first string, or `otherwise`. */
const char *string_of(const char *name, const char *otherwise);
/* Adds the strings themselves, which last until the variable changes. */
void list_value(const Value *value, List *list);
char *join_value(const Value *value);
void set_variable(const char *name, char *const *items, int count);
void set_string(const char *name, const char *string);
/* `size` covers the strings and their terminators. */
void set_packed(const char *name, const char *strings, size_t size);
void unset_variable(const char *name);
/* Goes through those that are set, from NULL to NULL. */
Variable *next_variable(const Variable *variable);
void forget_function_code(Variable *variable);

/* The variables that get their old values back when it is undone. */
typedef struct {
    Undo undo;
    struct Shadowed *shadowed;
} Scope;

void push_scope(Scope *scope);
void set_in_scope(Scope *scope, const char *name, char *const *items, int count);

/* environment.c */
void import_environment(void);
/* Leaves out the largest variables if there is not `room` for all. */
char **make_environment(size_t room);

/* expand.c */
void expand_word(Node word, List *words);
/* Adds a variable's strings as list_value does, or throws. */
void list_variable(const char *name, List *list);
char *quote(const char *string);

/* modifiers.c: `call` is the modifier's name and its arguments. */
void modify(List *value, const List *call);

/* functions.c */
long call_function(Variable *function, const List *words);
void set_local(const char *name, char *const *items, int count);

/* builtins.c */
typedef struct {
    const char *name;
    long (*run)(char **words, int count); /* given its parameters alone */
    int least, most;
    const char *options, *synopsis;
} Builtin;

extern const Builtin builtins[]; /* a NULL name ends it */
const Builtin *find_builtin(const char *name);
/* Takes out its options, and returns how many parameters are left. */
int prepare_builtin(const Builtin *builtin, char **parameters);

/* program.c */
/* What the system calls a path in /app/stdio. */
const char *real_path(const char *path);
/* NULL if it is nowhere on shell.path. */
const char *find_program(const char *name);
long run_program(const char *path, const List *words, bool final);

/* reorder.c */
void put_options_first(const char *path, char **words);

/* input.c. In the `outermost` text, an error need not end an interactive shell. */
long run_script(const char *path, bool outermost);
long run_standard_input(void);
long run_outermost_text(const char *text);
long interact(bool with_start_up_file);
