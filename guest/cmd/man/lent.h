/* The manual of a system that --tools has lent. */
#pragma once
#include <stdbool.h>

/* Is the command of this name the lent one? */
bool command_is_lent(const char *name);

/* Formats the first page of this name with the lent nroff. Section 0 is any. False if there is none. */
bool print_lent_page(const char *name, int section);
