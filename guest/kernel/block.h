/* The cache of disk blocks. Changes stay in it until block_flush or until room is needed.
 *
 * A block is seen through the kernel's window, so its address is good only until the next call
 * here or to page_map. Nothing is held, and nothing needs releasing. */
#pragma once

#include "arch.h"

#define BLOCK_SIZE 512
#define BLOCK_SHIFT 9

/* Set by any change that is not yet on a disk; volume_sync clears it. */
extern bool unsynced;

bool block_start(void);

/* These two return null, with EIO, if the disk fails. */
const char *block_read(int drive, block_t block);
char *block_modify(int drive, block_t block);

/* For a caller that will fill the whole block: its old contents are not read. */
char *block_overwrite(int drive, block_t block);

void block_flush(void);

/* Only block.c uses these. They are here for the tools that watch the machine. */
struct cluster {
    struct cluster *next; /* in its bucket */
    unsigned key;         /* its first block plus its drive */
    page_t page;
    unsigned valid; /* a bit for each block */
    unsigned dirty;
    bool recent;
};

extern struct cluster clusters[CACHE_PAGES];
