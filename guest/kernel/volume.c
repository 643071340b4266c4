#include "volume.h"

#include <string.h>

#include "clock.h"
#include "directory.h"
#include "error.h"

#define MAX_INODE_BLOCKS 8191 /* more would number inodes beyond 16 bits */

struct volume volumes[MAX_DRIVES];

/* A list with an impossible count is taken as empty: space is lost, but no file. */
static void load_free_blocks(struct volume *volume, const char *list)
{
    unsigned count = disk_word(list);

    volume->block_count = count <= LISTED_BLOCKS ? count : 0;
    list += 2;
    for (unsigned i = 0; i < volume->block_count; i++, list += 4)
        volume->free_blocks[i] = disk_block(list);
}

static void store_free_blocks(const struct volume *volume, char *list)
{
    set_disk_word(list, volume->block_count);
    for (unsigned i = 0; i < volume->block_count; i++)
        set_disk_block(list + 2 + 4 * i, volume->free_blocks[i]);
}

static bool load_superblock(struct volume *volume)
{
    const char *super = block_read(volume->drive, SUPER_BLOCK);

    if (!super)
        return false;
    volume->data_start = disk_word(super + SUPER_DATA_START);
    volume->size = disk_word(super + SUPER_SIZE + 2);
    unsigned inode_blocks = volume->data_start - FIRST_INODE_BLOCK;
    if (disk_word(super + SUPER_SIZE) || inode_blocks == 0 || inode_blocks > MAX_INODE_BLOCKS ||
        volume->data_start >= volume->size)
        return fail_false(EINVAL);
    volume->last_inode = inode_blocks * INODES_PER_BLOCK;
    volume->searched = ROOT_INODE;
    volume->synced = disk_long(super + SUPER_TIME);
    volume->total_free_blocks = disk_word(super + SUPER_TOTAL_BLOCKS + 2);
    volume->total_free_inodes = disk_word(super + SUPER_TOTAL_INODES);
    load_free_blocks(volume, super + SUPER_FREE_BLOCKS);

    const char *list = super + SUPER_FREE_INODES;
    volume->inode_count = disk_word(list) <= LISTED_INODES ? disk_word(list) : 0;
    for (unsigned i = 0; i < volume->inode_count; i++)
        volume->free_inodes[i] = disk_word(list + 2 + 2 * i);
    return true;
}

static void store_superblock(const struct volume *volume)
{
    char *super = block_modify(volume->drive, SUPER_BLOCK);

    if (!super)
        return;
    /* So that every sync changes the superblock, which tells the host that the disk is consistent. */
    set_disk_word(super + SUPER_SYNC_COUNT, disk_word(super + SUPER_SYNC_COUNT) + 1);
    set_disk_long(super + SUPER_TIME, now);
    set_disk_block(super + SUPER_TOTAL_BLOCKS, volume->total_free_blocks);
    set_disk_word(super + SUPER_TOTAL_INODES, volume->total_free_inodes);
    store_free_blocks(volume, super + SUPER_FREE_BLOCKS);

    char *list = super + SUPER_FREE_INODES;
    set_disk_word(list, volume->inode_count);
    for (unsigned i = 0; i < volume->inode_count; i++)
        set_disk_word(list + 2 + 2 * i, volume->free_inodes[i]);
}

bool volume_mount(int drive, struct inode *covered, bool read_only)
{
    struct volume *volume = &volumes[drive];

    if (volume->root)
        return fail_false(EBUSY);
    enum disk_state state = disk_open(drive);
    if (state == DISK_ABSENT)
        return fail_false(ENXIO);
    volume->drive = drive;
    volume->read_only = read_only || state == DISK_READ_ONLY;
    if (!load_superblock(volume))
        return false;

    struct inode *root = inode_get(volume, ROOT_INODE);
    if (!root || !S_ISDIR(root->mode)) {
        inode_forget_volume(volume);
        return fail_false(EINVAL);
    }
    volume->root = root;
    volume->covered = covered;
    if (covered)
        covered->is_covered = true;
    return true;
}

bool volume_unmount(int drive)
{
    struct volume *volume = &volumes[drive];

    if (!volume->root)
        return fail_false(EINVAL);
    if (!volume->covered || inode_volume_busy(volume))
        return fail_false(EBUSY);
    volume_sync();
    inode_forget_volume(volume);
    directory_forget_names();
    volume->covered->is_covered = false;
    inode_put(volume->covered);
    volume->root = volume->covered = NULL;
    return true;
}

struct volume *volume_covering(const struct inode *directory)
{
    struct volume *volume = volumes;

    while (volume->covered != directory)
        volume++;
    return volume;
}

void volume_sync(void)
{
    if (!unsynced)
        return;
    inode_store_all();
    block_flush();
    for (struct volume *volume = volumes; volume < volumes + MAX_DRIVES; volume++) {
        if (volume->dirty)
            store_superblock(volume);
        volume->dirty = false;
    }
    block_flush();
    unsynced = false;
}

block_t volume_take_block(struct volume *volume)
{
    unsigned count = volume->block_count;
    block_t block = count ? volume->free_blocks[count - 1] : 0;

    if (!block)
        return fail_false(ENOSPC);
    volume->dirty = unsynced = true;
    volume->block_count--;
    if (!volume_has_block(volume, block))
        return fail_false(EIO);
    if (count == 1) {
        const char *next_list = block_read(volume->drive, block);
        if (!next_list)
            return 0;
        load_free_blocks(volume, next_list);
    }
    volume->total_free_blocks--;
    return block;
}

void volume_free_block(struct volume *volume, block_t block)
{
    if (volume->block_count == 0)
        volume->free_blocks[volume->block_count++] = 0; /* the end of the chain */
    if (volume->block_count == LISTED_BLOCKS) {
        char *list = block_overwrite(volume->drive, block);
        memset(list, 0, BLOCK_SIZE);
        store_free_blocks(volume, list);
        volume->block_count = 0;
    }
    volume->free_blocks[volume->block_count++] = block;
    volume->total_free_blocks++;
}

/* The block cache always knows: an inode is stored at once when it is made or freed. */
static bool inode_is_free(const struct volume *volume, ino_t number)
{
    if (number <= ROOT_INODE || number > volume->last_inode)
        return false;
    if (number <= volume->last_lent && number >= volume->first_lent)
        return false; /* a new file would pass for a lent one */
    const char *block = block_read(volume->drive, inode_block(number));
    return block && disk_word(block + inode_offset(number) + INODE_MODE) == 0;
}

/* The superblock's list is only a hint. When it runs out, search on from where we last stopped. */
ino_t volume_take_inode(struct volume *volume)
{
    ino_t number = 0;

    while (!number && volume->inode_count) {
        ino_t listed = volume->free_inodes[--volume->inode_count];
        if (inode_is_free(volume, listed))
            number = listed;
    }
    for (ino_t tried = 0; !number && tried < volume->last_inode; tried++) {
        volume->searched = volume->searched < volume->last_inode ? volume->searched + 1 : 1;
        if (inode_is_free(volume, volume->searched))
            number = volume->searched;
    }
    if (!number)
        return fail_false(ENOSPC);
    volume->total_free_inodes--;
    return number;
}

void volume_free_inode(struct volume *volume, ino_t number)
{
    if (volume->inode_count < LISTED_INODES)
        volume->free_inodes[volume->inode_count++] = number;
    volume->total_free_inodes++;
}
