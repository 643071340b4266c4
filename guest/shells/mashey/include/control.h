/* What the control commands share. Each acts on its own descriptor 0. */
#pragma once
#include <stdbool.h>

/* Reports a fault. As an error in the shell would, it ends the command file. */
_Noreturn void abandon(const char *command, const char *message, const char *word);

/* Ends a command that has searched: the pointer stays where the search stopped. */
int finish_search(bool found, const char *command, const char *missing);
