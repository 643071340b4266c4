#include "device.h"

#include "content.h"
#include "error.h"
#include "listing.h"
#include "tty.h"

enum { MAJOR_LINE, MAJOR_OWN_TERMINAL, MAJOR_NULL, MAJOR_PROCESSES };

static int null_read(struct file *file, address_t to, unsigned count)
{
    (void)file, (void)to, (void)count;
    return 0;
}

static int null_write(struct file *file, address_t from, unsigned count)
{
    (void)file, (void)from;
    return count;
}

int device_drive(const struct inode *inode)
{
    if (!S_ISBLK(inode->mode))
        return fail(ENOTBLK);
    return inode->blocks[0] < MAX_DRIVES ? (int)inode->blocks[0] : fail(ENXIO);
}

static int move_disk_bytes(struct file *file, address_t at, unsigned count, bool writing)
{
    int drive = file->inode->blocks[0];

    if (writing && volumes[drive].root)
        return fail(EBUSY);
    for (unsigned rest = count; rest;) {
        off_t block = file->offset >> BLOCK_SHIFT;
        unsigned skip = (unsigned)file->offset % BLOCK_SIZE;
        unsigned span = rest < BLOCK_SIZE - skip ? rest : BLOCK_SIZE - skip;
        if (block >= (off_t)BAD_BLOCK)
            return writing ? fail(ENOSPC) : (int)(count - rest);
        const char *data = block_read(drive, (block_t)block);
        if (!data)
            return -1;
        if (writing ? !copy_bytes_in(block_overwrite(drive, (block_t)block) + skip, at, span)
                    : !copy_out(at, data + skip, span))
            return -1;
        file->offset += span;
        at += span;
        rest -= span;
    }
    return count;
}

static int disk_read(struct file *file, address_t to, unsigned count)
{
    return move_disk_bytes(file, to, count, false);
}

static int disk_write(struct file *file, address_t from, unsigned count)
{
    return move_disk_bytes(file, from, count, true);
}

static const struct file_operations content_operations = {content_read, content_write};
static const struct file_operations disk_operations = {disk_read, disk_write};
static const struct file_operations null_operations = {null_read, null_write};
static const struct file_operations listing_operations = {listing_read, null_write};

static bool open_disk(struct file *file)
{
    int drive = device_drive(file->inode);
    enum disk_state state = drive < 0 ? DISK_ABSENT : disk_open(drive);

    if (state == DISK_ABSENT)
        return fail_false(ENXIO);
    file->operations = &disk_operations;
    return state == DISK_WRITABLE || !(file->access & W_OK) || fail_false(EROFS);
}

static bool open_character_device(struct file *file, unsigned device)
{
    switch (major(device)) {
    case MAJOR_LINE:
        return tty_open(file, minor(device));
    case MAJOR_OWN_TERMINAL:
        return tty_open(file, current->terminal);
    case MAJOR_NULL:
        file->operations = &null_operations;
        return true;
    case MAJOR_PROCESSES:
        file->operations = &listing_operations;
        return true;
    default:
        return fail_false(ENXIO);
    }
}

bool device_open(struct file *file)
{
    mode_t mode = file->inode->mode;

    if (S_ISREG(mode) || S_ISDIR(mode)) {
        file->operations = &content_operations;
        return true;
    }
    if (S_ISCHR(mode))
        return open_character_device(file, file->inode->blocks[0]);
    return open_disk(file);
}
