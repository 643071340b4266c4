/* The Seventh Edition's file system, as offsets in bytes. A long is two words, high first. */
#pragma once

#include "block.h"

#define SUPER_BLOCK 1
#define FIRST_INODE_BLOCK 2
#define ROOT_INODE 2

/* No volume is this large, so it stands for any block number that needs more than 16 bits. */
#define BAD_BLOCK 0177777u

enum { /* the superblock */
       SUPER_DATA_START = 0,
       SUPER_SIZE = 2,
       SUPER_FREE_BLOCKS = 6,   /* a count, then that many longs; a link of the chain is the same */
       SUPER_FREE_INODES = 208, /* a count, then that many words */
       SUPER_TIME = 414,
       SUPER_TOTAL_BLOCKS = 418,
       SUPER_TOTAL_INODES = 422,
       SUPER_SYNC_COUNT = 510, /* ours, in bytes that Unix leaves unused */
       LISTED_BLOCKS = 50,
       LISTED_INODES = 100
};

enum { /* an inode */
       INODE_MODE = 0,
       INODE_LINKS = 2,
       INODE_UID = 4,
       INODE_GID = 6,
       INODE_SIZE = 8,
       INODE_BLOCKS = 12, /* three bytes each: high, low, middle */
       INODE_ACCESSED = 52,
       INODE_MODIFIED = 56,
       INODE_CHANGED = 60,
       INODE_BYTES = 64,
       INODES_PER_BLOCK = 8,
       DIRECT_BLOCKS = 10, /* then one each of single, double and triple indirect */
       INODE_ADDRESSES = 13
};

enum { /* an indirect block: longs */
       INDIRECT_ENTRIES = 128,
       INDIRECT_SHIFT = 7
};

enum { /* a directory entry: an inode number, or 0 if free, and a name padded with NULs */
       ENTRY_NAME = 2,
       ENTRY_BYTES = 16
};

long disk_long(const char *at);
void set_disk_long(char *at, long value);

/* A block number stored as a long. */
#define disk_block(at) (disk_word(at) ? BAD_BLOCK : disk_word((at) + 2))
void set_disk_block(char *at, block_t block);
