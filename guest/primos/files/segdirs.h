/* Segment directories, whose members have numbers for names.
 *
 * One is kept as a directory with a file `.segdir` in it. That file is as many bytes long as the
 * directory has entries, if it has empty ones after its last member. */
#pragma once
#include "../machine/arguments.h"
#include "units.h"

enum file_type type_of(const char *path, const struct stat *status);

/* These return an error code. */
int segdir_make(const char *path);
int segdir_remove(const char *path);
/* Looks for the member at which a unit stands. The path is good for making it if the code is E_NO_MEMBER. */
int segdir_find(int number, char *path, struct stat *status);

/* SGDR$$ */
Entry segdir_control;
