/* From path names to inodes, across mounts and into worlds. All results are held. */
#pragma once

#include "directory.h"

/* Fetches a path from the current process. The copy lasts until the next call; null on failure,
 * which the functions below pass on. */
const char *path_fetch(address_t path);

struct inode *path_find(const char *path);

/* The searchable directory in which the path's last name belongs, and that name.
 * The name is empty if the path is "" or "/". */
struct inode *path_parent(const char *path, struct name *name);

/* What a name means in a directory from path_parent. */
struct inode *path_step(struct inode *directory, const struct name *name);
