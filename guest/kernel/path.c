#include "path.h"

#include <string.h>

#include "error.h"
#include "process.h"

const char *path_fetch(address_t path)
{
    static char copy[MAX_PATH];

    if (copy_string_in(copy, path, MAX_PATH))
        return copy;
    return call_error == E2BIG ? fail_null(ENOENT) : NULL;
}

/* Takes the first name from a path, and returns the start of the next or the path's end. */
static const char *take_name(const char *path, struct name *name)
{
    char *to = name->text;
    unsigned hash = 0;

    for (int c; (c = *path) != '\0' && c != '/'; path++) {
        if (to != name->text + NAME_MAX) {
            *to++ = c;
            hash += hash + c;
        }
    }
    *to = '\0';
    name->hash = hash;
    while (*path == '/')
        path++;
    return path;
}

static bool belongs_to_world(const char *name)
{
    return strcmp(name, "bin") == 0 || strcmp(name, "man") == 0;
}

struct inode *path_step(struct inode *directory, const struct name *name)
{
    const char *text = name->text;
    bool going_up = text[0] == '.' && text[1] == '.' && !text[2];

    if (!text[0] || (going_up && directory == current->root)) {
        inode_hold(directory);
        return directory;
    }
    if (going_up && directory->number == ROOT_INODE && directory->volume->covered)
        directory = directory->volume->covered;

    ino_t number = directory_find(directory, name);
    struct inode *inode = number ? inode_get(directory->volume, number) : NULL;
    if (inode && inode->is_covered) {
        inode->holds--; /* the mount still holds it */
        inode = volume_covering(inode)->root;
        inode_hold(inode);
    }
    return inode;
}

static bool searchable(const struct inode *inode)
{
    if (!S_ISDIR(inode->mode))
        return fail_false(ENOTDIR);
    return (inode->mode & 0111) == 0111 || inode_allows(inode, X_OK);
}

struct inode *path_parent(const char *path, struct name *name)
{
    if (!path)
        return NULL;
    struct inode *directory = *path == '/' ? current->root : current->directory;
    while (*path == '/')
        path++;
    inode_hold(directory);
    do {
        path = take_name(path, name);
        if (directory == current->root && current->world && belongs_to_world(name->text)) {
            directory->holds--; /* the process still holds it */
            directory = current->world;
            inode_hold(directory);
        }
        struct inode *next = NULL;
        if (searchable(directory)) {
            if (!*path)
                break;
            next = path_step(directory, name);
        }
        inode_put(directory);
        directory = next;
    } while (directory);
    return directory;
}

struct inode *path_find(const char *path)
{
    struct name name;
    struct inode *directory = path_parent(path, &name);

    if (!directory)
        return NULL;
    struct inode *inode = path_step(directory, &name);
    inode_put(directory);
    return inode;
}
