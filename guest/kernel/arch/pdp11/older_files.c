/* The older editions' calls on files.
 *
 * Their programs find the working directory by climbing to inode 1, and expect mounts only in the
 * root. So they are shown one tree: its root is inode 1, and a mounted root has the number of the
 * directory that it hides. */
#include <fcntl.h>
#include <limits.h>
#include <sgtty.h>
#include <string.h>

#include "error.h"
#include "image.h"
#include "older.h"
#include "path.h"
#include "pipe.h"
#include "process.h"
#include "tty.h"

#define OLDER_ROOT_INODE 1
#define ALLOCATED 0100000
#define OLDER_TYPE 060000
#define LARGE_FILE 010000
#define SMALL_FILE_SIZE 4096
#define PERMISSIONS 07777
#define POSITIONS 0xffffffL
#define FIRST_BLOCK_BASE 3
#define OLDER_XTABS 02

struct older_status {
    unsigned device, number, mode;
    char links, uid, gid, size_high;
    unsigned size_low;
    unsigned addresses[8];
    time_t accessed, modified;
};

static void renumber_root(address_t entries, unsigned count)
{
    static const ino_t root = OLDER_ROOT_INODE;

    for (unsigned at = 0; at + sizeof root <= count; at += ENTRY_BYTES) {
        ino_t number;
        if (copy_in(&number, entries + at, sizeof number) && number == ROOT_INODE)
            copy_out(entries + at, &root, sizeof root);
    }
}

/* read(fd, buffer, count) */
int sys_older_read(const unsigned *arg)
{
    int count = sys_read(arg);
    const struct file *file = count == -1 || count == 0 ? NULL : current->files[arg[0]];

    if (file && file->inode && S_ISDIR(file->inode->mode) && !file->inode->volume->covered) {
        unsigned skipped = (count - (unsigned)file->offset) % ENTRY_BYTES;
        if (skipped < (unsigned)count)
            renumber_root(arg[1] + skipped, count - skipped);
    }
    return count;
}

/* Their installation files count on failing to write over the running shell. Their init had
 * no shared text, so ours does not count. */
static bool is_busy_text(address_t path)
{
    struct inode *inode = path_find(path_fetch(path));

    call_error = 0;
    if (!inode)
        return false;
    const struct image *image = inode->image;
    inode_put(inode);
    return image && image != INIT->image && image->users && image->program.text_size;
}

/* open(path, how) */
int sys_older_open(const unsigned *arg)
{
    return arg[1] != O_RDONLY && is_busy_text(arg[0]) ? fail(ETXTBSY) : sys_open(arg);
}

/* creat(path, mode) */
int sys_older_creat(const unsigned *arg)
{
    return is_busy_text(arg[0]) ? fail(ETXTBSY) : sys_creat(arg);
}

/* mknod(path, mode, device) */
int sys_older_mknod(const unsigned *arg)
{
    unsigned newer[3] = {arg[0], arg[1] & (OLDER_TYPE | PERMISSIONS), arg[2]};

    return sys_mknod(newer);
}

/* chown(path, owner + 256 * group). PWB lets the owner give a file away. */
int sys_older_chown(const unsigned *arg)
{
    struct inode *inode = IS_PWB || process_is_root() ? path_find(path_fetch(arg[0])) : NULL;

    if (!inode)
        return -1;
    bool allowed = inode_is_mine(inode);
    if (allowed) {
        if (current->effective_uid != ROOT_UID)
            inode->mode &= ~(S_ISUID | S_ISGID);
        inode->uid = arg[1] & 0377;
        inode->gid = arg[1] >> 8;
        inode_changed(inode);
    }
    inode_put(inode);
    return allowed ? 0 : -1;
}

static int give_status(const struct stat *status, address_t to)
{
    struct older_status older;

    memset(&older, 0, sizeof older);
    older.device = status->st_dev;
    older.number = status->st_ino;
    older.mode = ALLOCATED | (status->st_mode & (OLDER_TYPE | PERMISSIONS));
    if (status->st_size > SMALL_FILE_SIZE)
        older.mode |= LARGE_FILE;
    older.links = status->st_nlink;
    older.uid = status->st_uid;
    older.gid = status->st_gid;
    older.size_high = (char)(status->st_size >> 16);
    older.size_low = (unsigned)status->st_size;
    older.addresses[0] = status->st_rdev;
    older.accessed = status->st_atime;
    older.modified = status->st_mtime;
    return copy_out(to, &older, sizeof older) ? 0 : -1;
}

static int give_inode_status(const struct inode *inode, address_t to)
{
    struct stat status;

    inode_status(inode, &status);
    if (inode->number == ROOT_INODE) {
        const struct inode *hidden = inode->volume->covered;
        status.st_ino = hidden ? hidden->number : OLDER_ROOT_INODE;
        status.st_dev = (hidden ? hidden : inode)->volume->drive;
    }
    return give_status(&status, to);
}

/* stat(path, status) */
int sys_older_stat(const unsigned *arg)
{
    struct inode *inode = path_find(path_fetch(arg[0]));

    if (!inode)
        return -1;
    int result = give_inode_status(inode, arg[1]);
    inode_put(inode);
    return result;
}

/* fstat(fd, status) */
int sys_older_fstat(const unsigned *arg)
{
    struct file *file = descriptor_file(arg[0]);
    struct stat status;

    if (!file)
        return -1;
    if (file->inode)
        return give_inode_status(file->inode, arg[1]);
    pipe_status(file->to.pipe, &status);
    return give_status(&status, arg[1]);
}

/* seek(fd, offset, base). Bases 3 to 5 count blocks, and a position has 24 bits. */
int sys_older_seek(const unsigned *arg)
{
    struct file *file = descriptor_file(arg[0]);
    bool counts_blocks = (int)arg[2] >= FIRST_BLOCK_BASE;
    unsigned base = counts_blocks ? arg[2] - FIRST_BLOCK_BASE : arg[2];

    if (!file)
        return -1;
    if (!file->inode)
        return fail(ESPIPE);
    off_t offset = base == SEEK_SET ? (long)arg[1] : (long)(int)arg[1];
    if (counts_blocks)
        offset *= BLOCK_SIZE;
    if (base == SEEK_CUR)
        offset += file->offset;
    else if (base != SEEK_SET)
        offset += file->inode->size;
    if (IS_PWB && (offset & ~POSITIONS))
        return fail(EFBIG);
    file->offset = offset & POSITIONS;
    return 0;
}

/* tell(fd) */
int sys_older_tell(const unsigned *arg)
{
    unsigned newer[4] = {arg[0], 0, 0, SEEK_CUR};

    return IS_PWB ? sys_lseek(newer) : sys_unknown(arg);
}

/* dup(fd), which has no second form */
int sys_older_dup(const unsigned *arg)
{
    return descriptor_file(arg[0]) ? sys_dup(arg) : -1;
}

static struct tty *terminal(unsigned fd)
{
    struct file *file = descriptor_file(fd);

    if (!file)
        return NULL;
    return file->inode && file->to.tty && !file->to.tty->plain ? file->to.tty : fail_null(ENOTTY);
}

/* stty(fd, modes). Their raw mode still translates newlines, so it is nearest to cbreak. */
int sys_older_stty(const unsigned *arg)
{
    struct tty *tty = terminal(arg[0]);
    struct sgttyb modes;

    if (!tty || !copy_in(&modes, arg[1], sizeof modes))
        return -1;
    int older = modes.sg_flags;
    modes.sg_flags &= ~(TANDEM | OLDER_XTABS | RAW | XTABS);
    modes.sg_flags |= (older & OLDER_XTABS ? XTABS : older & TAB1) | (older & RAW ? CBREAK : 0);
    return tty_set_modes(tty, &modes) ? 0 : -1;
}

/* gtty(fd, modes) */
int sys_older_gtty(const unsigned *arg)
{
    struct tty *tty = terminal(arg[0]);

    if (!tty)
        return -1;
    struct sgttyb modes = tty->modes;
    int newer = modes.sg_flags;
    modes.sg_flags &= ~(TANDEM | CBREAK | XTABS);
    modes.sg_flags |= (newer & XTABS) == XTABS ? OLDER_XTABS : newer & XTABS;
    modes.sg_flags |= newer & CBREAK ? RAW : 0;
    return copy_out(arg[1], &modes, sizeof modes) ? 0 : -1;
}

int older_ustat(unsigned drive, address_t to)
{
    struct {
        unsigned free_blocks, free_inodes;
        char names[12];
    } totals;

    if (drive >= MAX_DRIVES || !volumes[drive].root)
        return fail(EINVAL);
    memset(&totals, 0, sizeof totals);
    unsigned blocks = volumes[drive].total_free_blocks;
    totals.free_blocks = blocks < INT_MAX ? blocks : INT_MAX; /* programs take it as signed */
    totals.free_inodes = volumes[drive].total_free_inodes;
    return copy_out(to, &totals, sizeof totals) ? 0 : -1;
}
