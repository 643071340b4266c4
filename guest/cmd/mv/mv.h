#pragma once
#include <stdbool.h>

/* Each says why if it fails. Only move_directory needs root's privilege. */
bool move_file(const char *source, const char *target);
bool move_directory(const char *source, const char *target);

#define MESSAGES (SEVENTH ? 2 : 1)
#define PREFIX (SIXTH ? "" : "mv: ")

/* Prints the prefix and the message, and returns false. */
bool refuse(const char *format, ...);
