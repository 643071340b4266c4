#include "directories.h"

#include <path.h>
#include <string.h>
#include <unistd.h>

#include "../system/codes.h"
#include "../system/dates.h"
#include "helpers.h"
#include "names.h"
#include "segdirs.h"

#define SLOT_WORDS 8 /* of an entry in one of our directories */

struct entry {
    unsigned control;
    unsigned name[NAME_LENGTH / 2];
    unsigned protection, unused, type;
    long date;
    unsigned later[2];
};

#define FILE_ENTRY (2 << 8)

/* PRIMOS has rights to read, write and delete, for the owner and for others. The last two are both our right to write. */
enum { MAY_READ = 1, MAY_WRITE = 2, MAY_DELETE = 4 };

static unsigned rights_of(mode_t bits)
{
    return (bits & 4 ? MAY_READ : 0) | (bits & 2 ? MAY_WRITE | MAY_DELETE : 0);
}

static mode_t bits_of(unsigned rights)
{
    return (rights & MAY_READ ? 4 : 0) | (rights & MAY_WRITE ? 2 : 0);
}

/* Returns how many words it stored. */
static int describe(const char *path, const struct stat *status, far_t to, unsigned room)
{
    struct entry entry = {FILE_ENTRY | sizeof entry, {0}, 0, 0, type_of(path, status), to_file_date(status->st_mtime), {0}};
    char name[NAME_SIZE];

    put_text(far_data(entry.name), to_capitals(strcpy(name, path_base(path))), sizeof entry.name);
    entry.protection = rights_of(status->st_mode >> 6) << 8 | rights_of(status->st_mode);
    if (room > sizeof entry)
        room = sizeof entry;
    far_write(to, &entry, room);
    return room;
}

static struct unit *directory_numbered(int number, int *code)
{
    struct unit *unit = unit_numbered(number, code);

    if (!unit || unit->type == DIRECTORY)
        return unit;
    *code = E_NOT_DIRECTORY;
    return NULL;
}

static int find_next(struct unit *unit, char *path, struct stat *status)
{
    char slot[2 * SLOT_WORDS + 1] = "", *name = slot + 2;

    while (read(unit_seek(unit, unit->position), slot, 2 * SLOT_WORDS) == 2 * SLOT_WORDS) {
        unit->fd_position = unit->position += SLOT_WORDS;
        if ((!slot[0] && !slot[1]) || path_is_dots(name) || strlen(unit->path) + NAME_MAX + 2 > PATH_SIZE)
            continue;
        if (stat(strcat(strcat(strcpy(path, unit->path), "/"), name), status) == 0)
            return 0;
    }
    return E_END_OF_FILE;
}

int read_directory(const Argument *a)
{
    enum { KEY, UNIT, POINTER, ROOM };
    enum { REWIND = 2 };
    char path[PATH_SIZE];
    struct stat status;
    int code;
    struct unit *unit = directory_numbered(get(a[UNIT]), &code);

    if (unit && get(a[KEY]) == REWIND)
        unit->position = 0;
    else if (unit && (code = find_next(unit, path, &status)) == 0)
        describe(path, &status, get_long(a[POINTER]), get(a[ROOM]));
    return code;
}

int read_named_entry(const Argument *a)
{
    enum { UNIT, NAME, POINTER, ROOM };
    char path[PATH_SIZE], name[NAME_SIZE];
    struct stat status;
    int code;
    const struct unit *unit = directory_numbered(get(a[UNIT]), &code);

    if (unit && (code = find_in(strcpy(path, unit->path), get_varying(a[NAME].at, name, sizeof name), &status)) == 0)
        describe(path, &status, get_long(a[POINTER]), get(a[ROOM]));
    return code;
}

int read_entry_by_key(const Argument *a)
{
    enum { KEY, UNIT, BUFFER, ROOM, DONE, NAME_OR_POSITION, LENGTH };
    enum { NEXT = 1, TELL = 3, MOVE, NAMED };
    char path[PATH_SIZE], name[NAME_SIZE];
    struct stat status;
    int code;
    struct unit *unit = directory_numbered(get(a[UNIT]), &code);

    if (!unit)
        return code;
    switch (get(a[KEY])) {
    case TELL:
        put_long(a[NAME_OR_POSITION], unit->position);
        return 0;
    case MOVE:
        unit->position = 0;
        return unit_move(unit, get_long(a[NAME_OR_POSITION]) & -(long)SLOT_WORDS);
    case NEXT:
        code = find_next(unit, path, &status);
        break;
    case NAMED:
        get_text(a[NAME_OR_POSITION].at, get(a[LENGTH]), name, sizeof name);
        code = find_in(strcpy(path, unit->path), name, &status);
        break;
    default:
        return E_BAD_KEY;
    }
    if (!code)
        put(a[DONE], describe(path, &status, a[BUFFER].at, get(a[ROOM])));
    return code;
}

int create_directory(const Argument *a)
{
    enum { NAME, LENGTH };
    char path[PATH_SIZE];
    struct stat status;
    int code = find_named(&a[NAME], &a[LENGTH], path, &status);

    if (code != E_NOT_FOUND)
        return code ? code : E_EXISTS;
    return run_helper("mkdir", path, NULL) ? 0 : E_NO_RIGHT;
}

int rename_file(const char *path, const char *name)
{
    char new[PATH_SIZE];
    struct stat status;

    strlcpy(new, path, path_base(path) - path);
    int code = find_in(*new ? new : strcpy(new, "/"), name, &status);
    if (code != E_NOT_FOUND)
        return code ? code : E_EXISTS;
    if (stat(path, &status) < 0 || is_open(&status))
        return E_FILE_IN_USE;
    if (S_ISDIR(status.st_mode))
        return run_helper("mv", path, new) ? 0 : E_NO_RIGHT;
    return link(path, new) < 0 || unlink(path) < 0 ? code_of_errno() : 0;
}

int change_name(const Argument *a)
{
    enum { NAME, LENGTH, NEW_NAME, NEW_LENGTH };
    char path[PATH_SIZE], name[NAME_SIZE];
    struct stat status;
    int code = find_named(&a[NAME], &a[LENGTH], path, &status);

    return code ? code : rename_file(path, get_text(a[NEW_NAME].at, get(a[NEW_LENGTH]), name, sizeof name));
}

/* Our files have no place for the other attributes, which are accepted and forgotten. */
int set_attribute(const Argument *a)
{
    enum { KEY, NAME, LENGTH, VALUE };
    enum { PROTECTION = 1, DATE };
    char path[PATH_SIZE];
    struct stat status;
    int key = get(a[KEY]), code = find_named(&a[NAME], &a[LENGTH], path, &status);

    if (!code && key == PROTECTION) {
        unsigned rights = get(a[VALUE]);
        mode_t others = bits_of(rights), mode = bits_of(rights >> 8) << 6 | others << 3 | others;
        return chmod(path, mode | (status.st_mode & 0111)) < 0 ? code_of_errno() : 0;
    }
    if (!code && key == DATE) {
        time_t times[2] = {status.st_atime, from_file_date(get_long(a[VALUE]))};
        return utime(path, times) < 0 ? code_of_errno() : 0;
    }
    return code;
}
