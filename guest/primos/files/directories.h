/* Directories, and what their entries say of a file. */
#pragma once
#include "../machine/arguments.h"

/* Gives a file that has been found a new name in its directory. Returns an error code. */
int rename_file(const char *path, const char *name);

/* DIR$RD, ENT$RD and RDEN$$ */
Entry read_directory, read_named_entry, read_entry_by_key;
/* CREA$$, CNAM$$ and SATR$$ */
Entry create_directory, change_name, set_attribute;
