#include <alloc.h>
#include <dirent.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool path_is_dots(const char *path)
{
    const char *base = path_base(path);
    return strcmp(base, ".") == 0 || strcmp(base, "..") == 0;
}

void path_trim(char *path)
{
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/'; length--)
        path[length - 1] = '\0';
}

char *path_join(const char *directory, const char *name)
{
    size_t length = strlen(directory);
    char *path = strcpy(xmalloc(length + strlen(name) + 2), directory);
    if (length != 0 && path[length - 1] != '/')
        path[length++] = '/';
    strcpy(path + length, name);
    return path;
}

char *path_parent(const char *path)
{
    size_t length = path_base(path) - path;
    if (length == 0)
        return xstrdup(".");
    char *parent = xstrdup(path);
    parent[length] = '\0';
    path_trim(parent);
    return parent;
}

bool path_is_directory(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool names_file(const char *directory, const char *name, const struct stat *file)
{
    struct stat status;
    char *path = path_join(directory, name);
    bool same = stat(path, &status) == 0 && same_file(&status, file);
    free(path);
    return same;
}

/* Finds the name that `child` has in `parent`, and puts it at the front of `path`. */
static bool prepend_name(Text *path, const char *parent, const struct stat *child, bool mounted)
{
    DIR *directory = opendir(parent);
    if (!directory)
        return false;
    struct dirent *entry;
    while ((entry = readdir(directory)) != NULL) {
        /* The entry for a mount point has the i-number of the directory that is covered. */
        if (mounted ? names_file(parent, entry->d_name, child) : entry->d_ino == child->st_ino)
            break;
    }
    if (entry) {
        size_t length = strlen(entry->d_name);
        text_reserve(path, length + 1);
        memmove(path->chars + length + 1, path->chars, path->length + 1);
        path->chars[0] = '/';
        memcpy(path->chars + 1, entry->d_name, length);
        path->length += length + 1;
    }
    closedir(directory);
    return entry != NULL;
}

char *full_directory_name(const char *directory)
{
    Text path = {0}, upwards = {0};
    struct stat here, above;
    bool known = stat(directory, &here) == 0;
    text_set(&upwards, directory);
    text_append(&upwards, "/..");
    while (known && (known = stat(upwards.chars, &above) == 0) && !same_file(&here, &above)) {
        known = prepend_name(&path, upwards.chars, &here, here.st_dev != above.st_dev);
        text_append(&upwards, "/..");
        here = above;
    }
    text_free(&upwards);
    if (!known) {
        text_free(&path);
        return NULL;
    }
    if (path.length == 0)
        text_add(&path, '/');
    return text_take(&path);
}

char *working_directory(void)
{
    return full_directory_name(".");
}
