#include "access.h"

#include <dirent.h>
#include <path.h>
#include <string.h>

#include "../system/codes.h"
#include "names.h"

#define RECORD_WORDS 1024

static int find(const Argument *tree, char *path, struct stat *status)
{
    char text[PATH_SIZE];

    return find_tree(get_varying(tree->at, text, sizeof text), path, status);
}

int list_access(const Argument *a)
{
    enum { TREE, POINTER, MOST, SOURCE, TYPE };
    enum { VERSION = 2, BY_DEFAULT = 2 };
    char path[PATH_SIZE], tree[PATH_SIZE + sizeof ">MFD"];
    struct stat status;
    int code = find(&a[TREE], path, &status);
    far_t list = get_long(a[POINTER]);

    if (code)
        return code;
    far_put(list, VERSION);
    far_put(list + 1, 1);
    put_varying(list + 2, "$REST:ALL");
    path[1 + strcspn(path + 1, "/")] = '\0';
    to_tree_name(path, tree);
    put_varying(a[SOURCE].at, tree);
    put(a[TYPE], BY_DEFAULT);
    return 0;
}

int calculate_access(const Argument *a)
{
    enum { TREE, USER, WANTED, GRANTED };
    char path[PATH_SIZE];
    struct stat status;
    int code = find(&a[TREE], path, &status);

    if (!code)
        put_varying(a[GRANTED].at, access(path, R_OK) < 0 ? "NONE" : access(path, W_OK) < 0 ? "LUR" : "ALL");
    return code;
}

int get_passwords(const Argument *a)
{
    enum { NAME, LENGTH, OWNERS, OTHERS };
    char path[PATH_SIZE];
    struct stat status;
    int code = find_named(&a[NAME], &a[LENGTH], path, &status);

    if (code || !S_ISDIR(status.st_mode))
        return code ? code : E_NOT_DIRECTORY;
    put_text(a[OWNERS].at, "", 3);
    put_text(a[OTHERS].at, "", 3);
    return 0;
}

/* `path` is used for the names below it, and put back. */
static long records_in(char *path, bool is_deep)
{
    struct stat status;
    unsigned length = strlen(path);

    if (stat(path, &status) < 0)
        return 0;
    long records = status.st_size / (2 * RECORD_WORDS) + 1;
    DIR *directory = S_ISDIR(status.st_mode) && length + NAME_MAX + 2 <= PATH_SIZE ? opendir(path) : NULL;
    if (!directory)
        return records;
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL; path[length] = '\0') {
        strcat(strcat(path, "/"), entry->d_name);
        if (!path_is_dots(entry->d_name) && (is_deep || !path_is_directory(path)))
            records += records_in(path, true);
    }
    closedir(directory);
    return records;
}

int read_quota(const Argument *a)
{
    enum { TREE, BUFFER, COUNT, TYPE };
    enum { HAS_NO_QUOTA = 1 };
    char path[PATH_SIZE];
    struct stat status;
    int code = find(&a[TREE], path, &status);

    if (code || !S_ISDIR(status.st_mode))
        return code ? code : E_NOT_DIRECTORY;
    long figures[6] = {RECORD_WORDS, records_in(path, false), 0, records_in(path, true), 0, 0};
    far_write(a[BUFFER].at, figures, sizeof figures);
    put(a[TYPE], HAS_NO_QUOTA);
    return 0;
}
