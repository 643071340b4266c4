/* Inodes in memory. One that nobody holds stays cached until its place is needed.
 * Every function that returns an inode returns it held; inode_put lets it go. */
#pragma once

#include <sys/stat.h>

#include "volume.h"

struct inode {
    struct inode *next; /* in its bucket */
    struct volume *volume;
    ino_t number;
    int holds;
    bool dirty;
    bool recent;
    bool is_covered;     /* by a mounted volume */
    struct image *image; /* the program in this file, if it is in memory */

    mode_t mode;
    int links;
    uid_t uid;
    gid_t gid;
    off_t size;
    time_t accessed; /* reading a file updates this, but does not make the inode dirty */
    time_t modified;
    time_t changed;
    block_t blocks[INODE_ADDRESSES]; /* of a device, the first is its number */
};

struct inode *inode_get(struct volume *volume, ino_t number);

/* A new file with one link, owned by the current process. */
struct inode *inode_make(struct volume *volume, mode_t mode);

#define inode_hold(inode) ((inode)->holds++)

/* Frees the file if this was its last hold and it has no links. */
void inode_put(struct inode *inode);

/* Call after any change. */
void inode_changed(struct inode *inode);

/* May the current process do all of R_OK, W_OK and X_OK in `wanted`? */
bool inode_allows(const struct inode *inode, int wanted);

/* May it change the inode itself? */
bool inode_is_mine(const struct inode *inode);

void inode_status(const struct inode *inode, struct stat *status);
void inode_store_all(void);

/* Is anything held but the volume's own hold on its root? */
bool inode_volume_busy(const struct volume *volume);
void inode_forget_volume(const struct volume *volume);
