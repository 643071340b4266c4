#include "inode.h"

#include <string.h>

#include "clock.h"
#include "content.h"
#include "directory.h"
#include "error.h"
#include "image.h"
#include "process.h"

static struct inode inodes[MAX_INODES];
static struct inode *buckets[INODE_BUCKETS];

#define BUCKET(number) (&buckets[(number) % INODE_BUCKETS])
#define FOR_EACH_INODE(inode) \
    for (struct inode *inode = inodes; inode < inodes + MAX_INODES; inode++)

static bool load(struct inode *inode)
{
    const char *at = block_read(inode->volume->drive, inode_block(inode->number));

    if (!at)
        return false;
    at += inode_offset(inode->number);
    inode->mode = disk_word(at + INODE_MODE);
    inode->links = disk_word(at + INODE_LINKS);
    inode->uid = disk_word(at + INODE_UID);
    inode->gid = disk_word(at + INODE_GID);
    inode->size = disk_long(at + INODE_SIZE);
    inode->accessed = disk_long(at + INODE_ACCESSED);
    inode->modified = disk_long(at + INODE_MODIFIED);
    inode->changed = disk_long(at + INODE_CHANGED);
    at += INODE_BLOCKS;
    for (block_t *block = inode->blocks; block < inode->blocks + INODE_ADDRESSES; at += 3)
        *block++ = at[0] ? BAD_BLOCK : (block_t)at[2] << 8 | (at[1] & 0377);
    return (inode->mode && inode->links > 0 && inode->size >= 0) || fail_false(EIO);
}

static void store(struct inode *inode)
{
    char *at = block_modify(inode->volume->drive, inode_block(inode->number));

    inode->dirty = false;
    if (!at)
        return;
    at += inode_offset(inode->number);
    set_disk_word(at + INODE_MODE, inode->mode);
    set_disk_word(at + INODE_LINKS, inode->links);
    set_disk_word(at + INODE_UID, inode->uid);
    set_disk_word(at + INODE_GID, inode->gid);
    set_disk_long(at + INODE_SIZE, inode->size);
    set_disk_long(at + INODE_ACCESSED, inode->accessed);
    set_disk_long(at + INODE_MODIFIED, inode->modified);
    set_disk_long(at + INODE_CHANGED, inode->changed);
    at += INODE_BLOCKS;
    for (block_t *block = inode->blocks; block < inode->blocks + INODE_ADDRESSES; block++) {
        *at++ = 0;
        *at++ = *block & 0377;
        *at++ = *block >> 8;
    }
}

/* Empties an inode's place in the table. */
static void forget(struct inode *inode)
{
    if (inode->dirty)
        store(inode);
    content_forget(inode);
    struct inode **link = BUCKET(inode->number);
    while (*link != inode)
        link = &(*link)->next;
    *link = inode->next;
    memset(inode, 0, sizeof *inode);
}

/* An empty place: that of an inode not held, and not used since the hand last passed it. That of a
 * running program is the last resort. */
static struct inode *make_room(void)
{
    static struct inode *hand = inodes;

    for (int tried = 0; tried < 3 * MAX_INODES; tried++) {
        if (++hand == inodes + MAX_INODES)
            hand = inodes;
        bool is_spared = hand->image && hand->image->users && tried < 2 * MAX_INODES;
        if (!hand->holds && !hand->recent && !is_spared) {
            if (hand->volume)
                forget(hand);
            return hand;
        }
        hand->recent = false;
    }
    return fail_null(ENFILE);
}

static void enter(struct inode *inode, struct volume *volume, ino_t number)
{
    inode->volume = volume;
    inode->number = number;
    inode->holds = 1;
    inode->next = *BUCKET(number);
    *BUCKET(number) = inode;
}

static struct inode *fetch(struct volume *volume, ino_t number)
{
    if (number > volume->last_inode)
        return fail_null(EIO);
    struct inode *inode = make_room();
    if (!inode)
        return NULL;
    enter(inode, volume, number);
    if (load(inode))
        return inode;
    forget(inode);
    return NULL;
}

struct inode *inode_get(struct volume *volume, ino_t number)
{
    for (struct inode *inode = *BUCKET(number); inode; inode = inode->next) {
        if (inode->number == number && inode->volume == volume) {
            inode->holds++;
            inode->recent = true;
            return inode;
        }
    }
    return fetch(volume, number);
}

struct inode *inode_make(struct volume *volume, mode_t mode)
{
    struct inode *inode = make_room();
    ino_t number = inode ? volume_take_inode(volume) : 0;

    if (!number)
        return NULL;
    enter(inode, volume, number);
    inode->mode = mode;
    inode->links = 1;
    inode->uid = current->effective_uid;
    inode->gid = current->effective_gid;
    inode->accessed = inode->modified = now;
    inode_changed(inode);
    store(inode);
    return inode;
}

static void destroy(struct inode *inode)
{
    if (S_ISDIR(inode->mode))
        directory_forget_names();
    content_truncate(inode);
    inode->mode = inode->blocks[0] = 0;
    inode_changed(inode);
    volume_free_inode(inode->volume, inode->number);
    forget(inode);
}

void inode_put(struct inode *inode)
{
    if (--inode->holds == 0 && inode->links <= 0)
        destroy(inode);
}

void inode_changed(struct inode *inode)
{
    inode->changed = now;
    inode->dirty = true;
    inode->volume->dirty = true;
    unsynced = true;
}

bool inode_allows(const struct inode *inode, int wanted)
{
    mode_t mode = inode->mode;

    if ((wanted & W_OK) && inode->volume->read_only && !S_ISCHR(mode) && !S_ISBLK(mode))
        return fail_false(EROFS);
    if (current->effective_uid == ROOT_UID)
        mode = (mode & 0111) || S_ISDIR(mode) ? R_OK | W_OK | X_OK : R_OK | W_OK;
    else if (current->effective_uid == inode->uid)
        mode >>= 6;
    else if (current->effective_gid == inode->gid)
        mode >>= 3;
    return !(wanted & ~mode) || fail_false(EACCES);
}

bool inode_is_mine(const struct inode *inode)
{
    if (inode->volume->read_only)
        return fail_false(EROFS);
    return current->effective_uid == inode->uid || process_is_root();
}

void inode_status(const struct inode *inode, struct stat *status)
{
    status->st_dev = inode->volume->drive;
    status->st_ino = inode->number;
    status->st_mode = inode->mode;
    status->st_nlink = inode->links;
    status->st_uid = inode->uid;
    status->st_gid = inode->gid;
    status->st_rdev = inode->blocks[0];
    status->st_size = inode->size;
    status->st_atime = inode->accessed;
    status->st_mtime = inode->modified;
    status->st_ctime = inode->changed;
}

void inode_store_all(void)
{
    FOR_EACH_INODE(inode) {
        if (inode->dirty)
            store(inode);
    }
}

bool inode_volume_busy(const struct volume *volume)
{
    FOR_EACH_INODE(inode) {
        if (inode->volume == volume && inode->holds > (inode == volume->root))
            return true;
    }
    return false;
}

void inode_forget_volume(const struct volume *volume)
{
    FOR_EACH_INODE(inode) {
        if (inode->volume == volume)
            forget(inode);
    }
}
