/* The library: the procedures that are part of the Shell. */
#pragma once
#include "shell.h"

typedef struct Builtin {
    const char *segment;
    const char *entry; /* NULL if it is the segment's name */
    const char *signature;
    Value *(*run)(const Call *call); /* with the arguments counted and converted */
} Builtin;

/* Each ends with a NULL segment. */
extern const Builtin control_library[], file_library[], number_library[], string_library[];

/* Ends a procedure that prints, and reports lost output. Returns null. */
Value *finish_printing(const Call *call);
/* A held DESCRIPTOR for the file that an argument names. */
Value *open_argument(const Call *call, const Value *name);
