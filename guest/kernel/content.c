#include "content.h"

#include <string.h>

#include "clock.h"
#include "error.h"
#include "image.h"

#define IN_BLOCK (BLOCK_SIZE - 1)
#define IN_INDIRECT (INDIRECT_ENTRIES - 1)

enum purpose {
    READING,
    WRITING_PART, /* a new block must be cleared */
    WRITING_ALL
};

/* Shells read a command file in small pieces, so the next read usually wants the same block. */
static struct {
    struct inode *inode;
    off_t start;
    block_t block;
} last_read;

static block_t new_block(struct inode *inode, bool cleared)
{
    block_t block = volume_take_block(inode->volume);

    if (!block)
        return BAD_BLOCK;
    if (cleared)
        memset(block_overwrite(inode->volume->drive, block), 0, BLOCK_SIZE);
    return block;
}

static block_t checked(const struct volume *volume, block_t block)
{
    if (!block || volume_has_block(volume, block))
        return block;
    call_error = EIO;
    return BAD_BLOCK;
}

/* The next three functions return a block: 0 for a hole, or BAD_BLOCK for failure. */

static block_t in_inode(struct inode *inode, unsigned index, enum purpose purpose)
{
    block_t block = inode->blocks[index];

    if (block || purpose == READING)
        return checked(inode->volume, block);
    block = new_block(inode, purpose == WRITING_PART);
    if (block != BAD_BLOCK)
        inode->blocks[index] = block;
    return block;
}

static block_t in_indirect(struct inode *inode, block_t table, unsigned index, enum purpose purpose)
{
    if (!table || table == BAD_BLOCK)
        return table;
    const char *entry = block_read(inode->volume->drive, table);
    if (!entry)
        return BAD_BLOCK;
    entry += 4 * index;
    block_t block = disk_block(entry);
    if (block || purpose == READING)
        return checked(inode->volume, block);

    block = new_block(inode, purpose == WRITING_PART);
    char *entries = block == BAD_BLOCK ? NULL : block_modify(inode->volume->drive, table);
    if (!entries)
        return BAD_BLOCK;
    set_disk_block(entries + 4 * index, block);
    return block;
}

/* `index` counts from the first block that needs an indirect one. */
static block_t locate_indirect(struct inode *inode, long index, enum purpose purpose)
{
    enum purpose for_tables = purpose == READING ? READING : WRITING_PART;
    unsigned slot = DIRECT_BLOCKS;
    int shift = 0;

    for (long reach = INDIRECT_ENTRIES; index >= reach; reach <<= INDIRECT_SHIFT) {
        if (++slot == INODE_ADDRESSES) {
            call_error = EFBIG;
            return BAD_BLOCK;
        }
        index -= reach;
        shift += INDIRECT_SHIFT;
    }
    block_t table = in_inode(inode, slot, for_tables);
    for (; shift; shift -= INDIRECT_SHIFT)
        table = in_indirect(inode, table, (unsigned)(index >> shift) & IN_INDIRECT, for_tables);
    return in_indirect(inode, table, (unsigned)index & IN_INDIRECT, purpose);
}

#define locate(inode, offset, purpose)                                 \
    ((offset) < DIRECT_BLOCKS * BLOCK_SIZE                             \
         ? in_inode(inode, (unsigned)(offset) >> BLOCK_SHIFT, purpose) \
         : locate_indirect(inode, ((offset) >> BLOCK_SHIFT) - DIRECT_BLOCKS, purpose))

const char *content_at(struct inode *inode, off_t offset)
{
    static unsigned zeros[BLOCK_SIZE / sizeof(unsigned)]; /* words, to be aligned as a block is */
    const char *data = (const char *)zeros;

    if (inode != last_read.inode || (offset & ~(off_t)IN_BLOCK) != last_read.start) {
        block_t block = locate(inode, offset, READING);
        if (block == BAD_BLOCK)
            return NULL;
        last_read.inode = inode;
        last_read.start = offset & ~(off_t)IN_BLOCK;
        last_read.block = block;
    }
    if (last_read.block)
        data = block_read(inode->volume->drive, last_read.block);
    return data ? data + ((unsigned)offset & IN_BLOCK) : NULL;
}

void content_forget(struct inode *inode)
{
    if (inode == last_read.inode)
        last_read.inode = NULL;
    if (inode->image)
        image_forget(inode);
}

static void mark_modified(struct inode *inode)
{
    content_forget(inode);
    inode->modified = now;
    inode_changed(inode);
}

static char *writable_at(struct inode *inode, off_t offset, enum purpose purpose)
{
    block_t block = locate(inode, offset, purpose);
    int drive = inode->volume->drive;

    if (block == BAD_BLOCK)
        return NULL;
    char *data =
        purpose == WRITING_ALL ? block_overwrite(drive, block) : block_modify(drive, block);
    return data ? data + ((unsigned)offset & IN_BLOCK) : NULL;
}

char *content_modify(struct inode *inode, off_t offset)
{
    mark_modified(inode);
    return writable_at(inode, offset, WRITING_PART);
}

int content_read(struct file *file, address_t to, unsigned count)
{
    struct inode *inode = file->inode;
    off_t left = inode->size - file->offset;

    if (left <= 0)
        return 0;
    if (left < (off_t)count)
        count = (unsigned)left;
    inode->accessed = now;
    for (unsigned rest = count; rest;) {
        unsigned span = BLOCK_SIZE - ((unsigned)file->offset & IN_BLOCK);
        if (span > rest)
            span = rest;
        const char *data = content_at(inode, file->offset);
        if (!data || !copy_out(to, data, span))
            return -1;
        file->offset += span;
        to += span;
        rest -= span;
    }
    return count;
}

/* A write that cannot be finished fails as a whole, as in the Seventh Edition, whose programs
 * do not expect short counts. What fitted stays in the file. */
int content_write(struct file *file, address_t from, unsigned count)
{
    struct inode *inode = file->inode;

    if (count)
        mark_modified(inode);
    for (unsigned rest = count; rest;) {
        unsigned span = BLOCK_SIZE - ((unsigned)file->offset & IN_BLOCK);
        if (span > rest)
            span = rest;
        char *data =
            writable_at(inode, file->offset, span == BLOCK_SIZE ? WRITING_ALL : WRITING_PART);
        if (!data)
            return -1;
        if (!copy_bytes_in(data, from, span)) {
            memset(data, 0, span); /* or another file's bytes might show */
            return -1;
        }
        file->offset += span;
        if (inode->size < file->offset)
            inode->size = file->offset;
        from += span;
        rest -= span;
    }
    return count;
}

/* Frees last block first, so that the free list hands them out again in order. The budget ends
 * the walk on a damaged disk whose indirect blocks lead in circles. */
static void free_tree(struct volume *volume, block_t block, int depth, unsigned *budget)
{
    if (!volume_has_block(volume, block) || !*budget)
        return;
    --*budget;
    for (int end = depth > 0 ? 4 * INDIRECT_ENTRIES : 0; end;) {
        const char *entries = block_read(volume->drive, block);
        block_t child = 0;
        if (!entries)
            return;
        while (end && !child) {
            end -= 4;
            child = disk_block(entries + end);
        }
        free_tree(volume, child, depth - 1, budget);
    }
    volume_free_block(volume, block);
}

void content_truncate(struct inode *inode)
{
    unsigned budget = inode->volume->size;

    if (!S_ISREG(inode->mode) && !S_ISDIR(inode->mode))
        return;
    mark_modified(inode);
    inode->size = 0;
    for (int i = INODE_ADDRESSES - 1; i >= 0; i--) {
        if (inode->blocks[i])
            free_tree(inode->volume, inode->blocks[i], i - DIRECT_BLOCKS + 1, &budget);
        inode->blocks[i] = 0;
    }
}
