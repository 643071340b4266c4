/* Programs in memory. An image has a program's text, which its processes share, and the first
 * values of its data. It stays after they end, so that running it again reads no disk. */
#pragma once

#include "arch.h"

struct image {
    int users;
    struct inode *inode; /* not held; null once the file has changed or left the inode cache */
    unsigned last_use;
    struct program program;
};

/* Finds or loads the file's image, and counts the caller as a user. */
struct image *image_get(struct inode *inode);
void image_put(struct image *image);

/* Parts an inode from its image. Processes that are running it carry on. */
void image_forget(struct inode *inode);

/* Drops the image that has been idle longest. False if none is idle. */
bool image_evict(void);
