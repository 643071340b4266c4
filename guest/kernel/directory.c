#include "directory.h"

#include <string.h>

#include "content.h"
#include "error.h"
#include "page.h"

#define MAX_DIRECTORY_SIZE 0x100000L /* bounds the search of a damaged directory */
#define SEARCH_FAILED (-1L)

struct cached_name {
    struct volume *volume;
    ino_t directory;
    ino_t number; /* 0: known to be absent, which is the usual answer in a search of PATH */
    char text[NAME_MAX + 1];
};

_Static_assert(CACHED_NAMES * sizeof(struct cached_name) <= PAGE_SIZE, "the cache fills a page");

static page_t cache_page;

#define CACHE ((struct cached_name *)page_map(cache_page))
#define CACHE_PLACE(directory, name) (CACHE + ((name)->hash + (directory)->number) % CACHED_NAMES)

bool directory_start(void)
{
    if (!page_reserve(1))
        return false;
    cache_page = page_take();
    directory_forget_names();
    return true;
}

static void remember(const struct inode *directory, const struct name *name, ino_t number)
{
    struct cached_name *cached = CACHE_PLACE(directory, name);

    cached->volume = directory->volume;
    cached->directory = directory->number;
    cached->number = number;
    strcpy(cached->text, name->text);
}

void directory_forget_names(void)
{
    struct cached_name *cache = CACHE;

    for (struct cached_name *cached = cache; cached < cache + CACHED_NAMES; cached++)
        cached->volume = NULL;
}

static const char *named_entry(const char *entry, const char *end, const char *text)
{
    for (char first = *text; entry < end; entry += ENTRY_BYTES) {
        if (entry[ENTRY_NAME] == first && disk_word(entry) &&
            strncmp(entry + ENTRY_NAME, text, NAME_MAX) == 0)
            return entry;
    }
    return NULL;
}

static const char *free_entry(const char *entry, const char *end)
{
    for (; entry < end; entry += ENTRY_BYTES) {
        if (!disk_word(entry))
            return entry;
    }
    return NULL;
}

/* The offset of the entry with this name, or of a free one if `text` is null; failing that, of
 * the directory's end. Also gives the entry's inode number, or 0. */
static off_t search(struct inode *directory, const char *text, ino_t *number)
{
    off_t size = directory->size & ~(off_t)(ENTRY_BYTES - 1);

    *number = 0;
    if (size > MAX_DIRECTORY_SIZE)
        return fail(EIO);
    for (off_t offset = 0; offset < size; offset += BLOCK_SIZE) {
        const char *block = content_at(directory, offset);
        if (!block)
            return SEARCH_FAILED;
        const char *end = block + (size - offset < BLOCK_SIZE ? (int)(size - offset) : BLOCK_SIZE);
        const char *entry = text ? named_entry(block, end, text) : free_entry(block, end);
        if (entry) {
            *number = disk_word(entry);
            return offset + (entry - block);
        }
    }
    return size;
}

ino_t directory_find(struct inode *directory, const struct name *name)
{
    const struct cached_name *cached = CACHE_PLACE(directory, name);
    ino_t number = cached->number;

    if (cached->directory != directory->number || cached->volume != directory->volume ||
        strcmp(cached->text, name->text) != 0) {
        if (search(directory, name->text, &number) == SEARCH_FAILED)
            return 0;
        remember(directory, name, number);
    }
    if (!number)
        call_error = ENOENT;
    return number;
}

static bool set_entry(struct inode *directory, off_t offset, const struct name *name, ino_t number)
{
    if (offset == SEARCH_FAILED)
        return false;
    if (offset >= MAX_DIRECTORY_SIZE)
        return fail_false(ENOSPC);
    char *entry = content_modify(directory, offset);
    if (!entry)
        return false;
    set_disk_word(entry, number);
    strncpy(entry + ENTRY_NAME, name->text, NAME_MAX);
    if (directory->size < offset + ENTRY_BYTES)
        directory->size = offset + ENTRY_BYTES;
    remember(directory, name, number);
    return true;
}

bool directory_add(struct inode *directory, const struct name *name, ino_t number)
{
    ino_t unused;

    if (directory->links <= 0) /* removed while a process stood in it */
        return fail_false(ENOENT);
    return set_entry(directory, search(directory, NULL, &unused), name, number);
}

bool directory_remove(struct inode *directory, const struct name *name)
{
    ino_t unused;

    return set_entry(directory, search(directory, name->text, &unused), name, 0);
}
