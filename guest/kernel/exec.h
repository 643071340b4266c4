/* Replacing a process's program, and remembering its command line for ps. */
#pragma once

#include "arch.h"

/* Makes the current process /etc/init. */
bool exec_init(void);

/* `arguments` and `environment` are the process's lists of pointers; either may be null.
 * On failure the old program is untouched. */
bool exec_program(address_t path, address_t arguments, address_t environment);

/* The same with an environment of the kernel's own, which ends with a null pointer. */
bool exec_with_environment(address_t path, address_t arguments, const char *const *environment);

void exec_inherit_command(int child_slot);

/* Writes a slot's command line, at most COMMAND_SIZE characters, and returns its length. */
unsigned exec_describe(int slot, char *to);
