/* How failure travels: the function that finds the cause records it, and its callers pass on
 * only -1, false or null. */
#pragma once

#include <errno.h>
#include <stdbool.h>

/* Cleared as a system call starts. Nothing may sleep between setting it and returning. */
extern int call_error;

/* Each records the cause and returns its type's sign of failure. */
int fail(int cause);
bool fail_false(int cause);
void *fail_null(int cause);

/* Only for a system that cannot start, or a fault in the kernel's own code. */
_Noreturn void panic(const char *why);
_Noreturn void panic_at(unsigned pc);
