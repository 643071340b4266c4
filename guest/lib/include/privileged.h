/* For the set-uid commands that build and dismantle directories out of links. */
#pragma once
#include <stdbool.h>

/* Whether the real user may add or remove the entry `path` in its directory. */
bool may_change_entry(const char *path);

/* A directory that is half made or half moved damages the file system. */
void ignore_interruptions(void);
