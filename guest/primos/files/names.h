/* PRIMOS's names for our files, and the directories that a user is attached to.
 *
 * A partition is a directory of our root, so <USR>GUEST>NOTES is /usr/guest/notes. Functions that
 * return an int return an error code, and every `path` has room for PATH_SIZE. */
#pragma once
#include <sys/stat.h>

#include "../machine/arguments.h"

extern char current_directory[], home_directory[];
/* What the partitions VARS and TMP mean. */
extern const char *variables_directory, *temporary_directory;

/* Attaches to our working directory. */
void names_start(void);

/* Adds a name to a directory's path, and looks for it. The path is good for making the file if the code is E_NOT_FOUND. */
int find_in(char *path, const char *name, struct stat *status);
/* The same for a name in the current directory, given as packed characters and their number. */
int find_named(const Argument *name, const Argument *length, char *path, struct stat *status);
/* The same for a whole tree name, or a simple name in the current directory. */
int find_tree(const char *tree, char *path, struct stat *status);

void to_tree_name(const char *path, char *tree);
const char *attach_point(int key);

/* AT$, AT$ABS, AT$ANY, AT$HOM, AT$REL and ATCH$$ */
Entry attach_tree, attach_absolute, attach_anywhere, attach_home, attach_relative, attach_by_key;
