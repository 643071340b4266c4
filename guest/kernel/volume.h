/* Mounted file systems and their free lists.
 *
 * A disk may be damaged, so every number read from one is checked before use, and gives EIO. */
#pragma once

#include "layout.h"

struct volume {
    int drive;
    struct inode *root;    /* null unless mounted */
    struct inode *covered; /* the directory that it hides; null for the root volume */
    bool read_only;
    bool dirty; /* changed in any way since the last sync */
    block_t data_start;
    block_t size;
    ino_t last_inode;
    ino_t first_lent, last_lent; /* another system's files (lent.h); the last is 0 if there are none */
    ino_t searched; /* where the last search for free inodes ended */
    time_t synced;  /* as the superblock had it at mounting */
    unsigned total_free_blocks;
    unsigned total_free_inodes;
    unsigned block_count;
    unsigned inode_count;
    block_t free_blocks[LISTED_BLOCKS]; /* the first holds the next such list */
    ino_t free_inodes[LISTED_INODES];
};

extern struct volume volumes[MAX_DRIVES]; /* by drive */

#define volume_has_block(volume, block) \
    ((block) >= (volume)->data_start && (block) < (volume)->size)

/* On success the volume takes over the caller's hold on `covered`. */
bool volume_mount(int drive, struct inode *covered, bool read_only);
bool volume_unmount(int drive);
struct volume *volume_covering(const struct inode *directory);

/* Writes out all changes. Each changed volume's superblock goes last, so whoever watches the
 * disk knows that it is consistent at that moment. */
void volume_sync(void);

/* The block still has its old contents. Returns 0 on failure. */
block_t volume_take_block(struct volume *volume);
void volume_free_block(struct volume *volume, block_t block);

/* Returns 0 on failure. */
ino_t volume_take_inode(struct volume *volume);
void volume_free_inode(struct volume *volume, ino_t number);

#define inode_block(number) (FIRST_INODE_BLOCK + ((number) - 1) / INODES_PER_BLOCK)
#define inode_offset(number) (((number) - 1) % INODES_PER_BLOCK * INODE_BYTES)
