/* Directories, and a cache of what recent searches found or failed to find.
 * Checking permissions is the caller's business. */
#pragma once

#include <unistd.h>

#include "inode.h"

struct name {
    unsigned hash; /* any function of the text */
    char text[NAME_MAX + 1];
};

bool directory_start(void);

/* The inode number, or 0: with ENOENT if there is simply no such name. */
ino_t directory_find(struct inode *directory, const struct name *name);

/* The name must not be there yet. */
bool directory_add(struct inode *directory, const struct name *name, ino_t number);
bool directory_remove(struct inode *directory, const struct name *name);

/* Empties the cache; needed when a directory's inode number may come to mean another. */
void directory_forget_names(void);
