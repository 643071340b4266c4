/* The little that we know of the Subsystem's own insides. */
#pragma once
#include "../machine/far.h"

/* Places in its library's common block. */
#define COMMON FAR(04040, 010000)
#define ERASE_KEY (COMMON + 130)
#define KILL_KEY (COMMON + 131)
#define END_OF_FILE_KEY (COMMON + 133)
#define LAST_ERROR_CODE (COMMON + 138)
#define DESCRIPTOR_TABLE (COMMON + 178)
#define COMMAND_STATUS (COMMON + 24576)
#define COMMAND_RETURN_LABEL (COMMON + 24578)

#define COMMAND_FAILED 1000

/* The procedures that know the public names of the library and of the shell, and the packages' numbers. */
#define LIBRARY_LOOK_UP FAR(02035, 01170)
#define SHELL_LOOK_UP FAR(02030, 0101776)
enum { LIBRARY_PACKAGE = 1, SHELL_PACKAGE = 5 };

/* The entry control block of one of its public procedures, or 0. The name is a varying string. */
far_t subsystem_procedure(far_t name);

/* Writes out what the library holds for a unit, but for any blanks at its end. Returns how many those are. */
int subsystem_flush(int unit);
/* Has the shell save its variables. */
void subsystem_save_variables(void);
