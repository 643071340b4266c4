/* Running our own system's commands: those that alone may make or move a directory, a shell, and this one. */
#pragma once
#include <stdbool.h>

/* Runs /bin/NAME on one path or two, unheard. True if it succeeded. */
bool run_helper(const char *name, const char *first, const char *second);

/* Runs this program on a file of commands, in a directory. True if it succeeded. */
bool run_phantom(const char *path, const char *directory);

/* Runs a line with the world's shell, in a directory. True if it succeeded. */
bool run_shell(const char *line, const char *directory);
