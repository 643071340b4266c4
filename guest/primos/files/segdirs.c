#include "segdirs.h"

#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "../system/codes.h"
#include "helpers.h"

#define LONG_PATH (PATH_SIZE + NAME_MAX)

static char *mark_of(const char *directory, char *path)
{
    snprintf(path, LONG_PATH, "%s/.segdir", directory);
    return path;
}

static char *member_of(const struct unit *unit, long entry, char *path)
{
    snprintf(path, PATH_SIZE, "%s/%ld", unit->path, entry);
    return path;
}

enum file_type type_of(const char *path, const struct stat *status)
{
    char mark[LONG_PATH];

    if (!S_ISDIR(status->st_mode))
        return PLAIN_FILE;
    return access(mark_of(path, mark), F_OK) == 0 ? SEGMENT_DIRECTORY : DIRECTORY;
}

/* One more than the highest member's number. */
static long entries_used(const char *path)
{
    DIR *directory = opendir(path);
    long used = 0;

    if (!directory)
        return 0;
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        if (isdigit(*entry->d_name) && atol(entry->d_name) >= used)
            used = atol(entry->d_name) + 1;
    }
    closedir(directory);
    return used;
}

static long size_of(const char *path)
{
    char mark[LONG_PATH];
    struct stat status;
    long used = entries_used(path);

    return stat(mark_of(path, mark), &status) == 0 && status.st_size > used ? status.st_size : used;
}

static int set_size(const char *path, long size)
{
    char mark[LONG_PATH];
    int fd = creat(mark_of(path, mark), 0666);

    if (fd < 0)
        return code_of_errno();
    if (size && lseek(fd, size - 1, SEEK_SET) >= 0)
        write(fd, "", 1);
    close(fd);
    return 0;
}

int segdir_make(const char *path)
{
    return run_helper("mkdir", path, NULL) ? set_size(path, 0) : E_NO_RIGHT;
}

int segdir_remove(const char *path)
{
    char mark[LONG_PATH];

    if (entries_used(path))
        return E_NOT_EMPTY;
    if (unlink(mark_of(path, mark)) < 0)
        return code_of_errno();
    if (run_helper("rmdir", path, NULL))
        return 0;
    set_size(path, 0);
    return E_NO_RIGHT;
}

static struct unit *segdir_numbered(int number, int *code)
{
    struct unit *unit = unit_numbered(number, code);

    if (!unit || unit->type == SEGMENT_DIRECTORY)
        return unit;
    *code = E_NOT_SEGMENT_DIRECTORY;
    return NULL;
}

int segdir_find(int number, char *path, struct stat *status)
{
    int code;
    const struct unit *unit = segdir_numbered(number, &code);

    if (!unit)
        return code;
    return stat(member_of(unit, unit->position, path), status) == 0 ? 0 : E_NO_MEMBER;
}

static bool is_full(const struct unit *unit, long entry)
{
    char path[PATH_SIZE];

    return access(member_of(unit, entry, path), F_OK) == 0;
}

static int move_member(struct unit *unit, long from, long to)
{
    char old[PATH_SIZE], new[PATH_SIZE];

    unit->position = to;
    return link(member_of(unit, from, old), member_of(unit, to, new)) < 0 || unlink(old) < 0 ? code_of_errno() : 0;
}

int segdir_control(const Argument *a)
{
    enum { KEY, UNIT, ENTRY, RESULT };
    enum { MOVE_TO = 1, MOVE_TO_END, TELL, RESIZE, MOVE_MEMBER, NEXT_FULL, NEXT_FREE };
    int code, key = get(a[KEY]);
    struct unit *unit = segdir_numbered(get(a[UNIT]), &code);

    if (!unit)
        return code;
    long entry = (unsigned)get(a[ENTRY]);
    if (key == MOVE_TO && is_full(unit, entry)) {
        unit->position = entry;
        put(a[RESULT], 1);
        return 0;
    }
    long size = size_of(unit->path);
    switch (key) {
    case MOVE_TO:
        unit->position = entry < size ? entry : size;
        put(a[RESULT], entry < size ? 0 : -1);
        return entry > size ? E_END_OF_FILE : 0;
    case MOVE_TO_END:
        unit->position = size;
        /* fall through */
    case TELL:
        put(a[RESULT], (int)unit->position);
        return 0;
    case RESIZE:
        if (entry < entries_used(unit->path))
            return E_BAD_TRUNCATE;
        unit->position = entry;
        return set_size(unit->path, entry);
    case MOVE_MEMBER:
        return move_member(unit, entry, (unsigned)get(a[RESULT]));
    case NEXT_FULL:
    case NEXT_FREE:
        while (entry < size && is_full(unit, entry) != (key == NEXT_FULL))
            entry++;
        unit->position = entry < size ? entry : size;
        put(a[RESULT], entry < size ? (int)entry : -1);
        return 0;
    default:
        return E_BAD_KEY;
    }
}
