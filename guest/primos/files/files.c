#include "files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "../system/codes.h"
#include "helpers.h"
#include "names.h"
#include "segdirs.h"
#include "text.h"

/* The parts of a key for SRCH$$. */
enum { ACTION = 017, CLOSE = 4, DELETE = 5, EXISTS = 6 };
enum { IN_SEGDIR = 0100, CHANGES_ACCESS = 01000, MAKES_SEGDIR = 04000, CHOOSES_UNIT = 040000 };

/* A search's outcome. */
struct found {
    int code;
    char path[PATH_SIZE];
    struct stat status;
};

const struct named_stream *named_streams;

int delete_file(const char *path, const struct stat *status)
{
    enum file_type type = type_of(path, status);

    if (is_open(status))
        return E_OPEN_ON_DELETE;
    if (type == SEGMENT_DIRECTORY)
        return segdir_remove(path);
    if (type == DIRECTORY)
        return run_helper("rmdir", path, NULL) ? 0 : access(path, W_OK) == 0 ? E_NOT_EMPTY : E_NO_RIGHT;
    return unlink(path) == 0 ? 0 : code_of_errno();
}

static int create(struct found *file, int key)
{
    int code = 0;

    if (key & MAKES_SEGDIR)
        code = segdir_make(file->path);
    else {
        int fd = creat(file->path, 0666);
        code = fd < 0 ? code_of_errno() : close(fd);
    }
    return code ? code : stat(file->path, &file->status);
}

static int open_on(int number, struct found *file, int key)
{
    int access = key & ACTION;

    for (const struct named_stream *named = named_streams; named && named->path && file->code; named++) {
        if (strcmp(named->path, file->path) == 0) {
            int code = unit_open(number, file->path, NULL, access, PLAIN_FILE);
            if (!code)
                units[number]->stream = named->stream;
            return code;
        }
    }
    if ((file->code == E_NOT_FOUND || file->code == E_NO_MEMBER) && (access & WRITING))
        file->code = create(file, key);
    if (file->code)
        return file->code;
    enum file_type type = type_of(file->path, &file->status);
    if (type == DIRECTORY && (access & WRITING))
        return E_IS_DIRECTORY;
    return unit_open(number, file->path, &file->status, access, type);
}

/* Callers pass constants where they want no result, so each action stores only its own. */
static int act(int key, struct found *file, const Argument *unit, const Argument *type)
{
    int action = key & ACTION, code;

    if (action >= CLOSE && file->code)
        return file->code;
    if (action == CLOSE)
        unit_close_file(&file->status);
    if (action == EXISTS)
        put(*type, type_of(file->path, &file->status));
    if (action >= CLOSE)
        return action == DELETE ? delete_file(file->path, &file->status) : action > EXISTS ? E_BAD_KEY : 0;
    if (!action)
        return E_BAD_KEY;
    int number = key & CHOOSES_UNIT ? unit_free() : get(*unit);
    if (unit_numbered(number, &code))
        return E_UNIT_IN_USE;
    if (code == E_BAD_UNIT)
        return key & CHOOSES_UNIT ? E_ALL_UNITS_IN_USE : code;
    if ((code = open_on(number, file, key)) != 0)
        return code;
    if (key & CHOOSES_UNIT)
        put(*unit, number);
    put(*type, units[number]->type);
    return 0;
}

/* The unit is closed and opened afresh, so that the lock is judged again. */
static int change_access(int number, int key)
{
    struct found file;
    const struct unit *unit = unit_numbered(number, &file.code);

    if (!unit || unit->stream)
        return file.code;
    long position = unit->position;
    int access = unit->access;
    if (stat(strcpy(file.path, unit->path), &file.status) < 0)
        return code_of_errno();
    unit_close(number);
    int code = open_on(number, &file, key);
    if (!code || !open_on(number, &file, access))
        units[number]->position = position;
    return code;
}

int search(const Argument *a)
{
    enum { KEY, NAME, LENGTH, UNIT, TYPE };
    struct found file;
    int key = get(a[KEY]);

    if (key & CHANGES_ACCESS)
        return change_access(get(a[UNIT]), key);
    if ((key & ACTION) == CLOSE && ((key & IN_SEGDIR) || get(a[NAME]) == 0 || get(a[LENGTH]) == 0)) {
        int number = get(a[UNIT]);
        if (unit_numbered(number, &file.code))
            unit_close(number);
        return file.code == E_BAD_UNIT ? file.code : 0;
    }
    if (key & IN_SEGDIR)
        file.code = segdir_find(get(a[NAME]), file.path, &file.status);
    else
        file.code = find_named(&a[NAME], &a[LENGTH], file.path, &file.status);
    return act(key, &file, &a[UNIT], &a[TYPE]);
}

int search_tree(const Argument *a)
{
    enum { KEY, TREE, UNIT, RANGE, TYPE };
    struct found file;
    char text[PATH_SIZE];
    unsigned start = get(a[RANGE]);

    get_text(a[TREE].at, far_get(a[RANGE].at + 1), text, sizeof text);
    file.code = find_tree(start < strlen(text) ? text + start : "", file.path, &file.status);
    return act(get(a[KEY]), &file, &a[UNIT], &a[TYPE]);
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) > strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* Tries the name with each suffix, and then bare. One that it already has is not added again. */
int search_with_suffixes(const Argument *a)
{
    enum { KEY, TREE, UNIT, TYPE, COUNT, SUFFIXES, BASE, USED };
    struct found file = {E_NOT_FOUND, "", {0}};
    char tree[PATH_SIZE + NAME_SIZE], suffix[NAME_SIZE];
    int count = get(a[COUNT]), used = 0;
    char *end = strchr(to_capitals(get_varying(a[TREE].at, tree, PATH_SIZE)), '\0');

    while (file.code == E_NOT_FOUND && used < count) {
        to_capitals(get_varying(a[SUFFIXES].at + used++ * (1 + NAME_LENGTH / 2), suffix, sizeof suffix));
        bool has_it = ends_with(tree, suffix);
        if (has_it)
            end -= strlen(suffix);
        strcpy(end, suffix);
        file.code = find_tree(tree, file.path, &file.status);
        *end = '\0';
        if (has_it)
            count = 0;
    }
    if (file.code == E_NOT_FOUND && used == count) {
        used = 0;
        file.code = find_tree(tree, file.path, &file.status);
    }
    const char *last = strrchr(tree, '>');
    strlcpy(suffix, last ? last + 1 : tree, sizeof suffix);
    put_varying(a[BASE].at, suffix);
    put(a[USED], used);
    return act(get(a[KEY]), &file, &a[UNIT], &a[TYPE]);
}

static int move_as_told(struct unit *unit, long position, bool is_absolute)
{
    if (is_absolute)
        position -= unit->position;
    return position ? unit_move(unit, position) : 0;
}

int transfer(const Argument *a)
{
    enum { KEY, UNIT, BUFFER, WORDS, POSITION, DONE };
    enum { READ = 1, WRITE, MOVE, TRUNCATE, TELL, IS_ABSOLUTE = 010, MOVES_AFTER = 020, MAY_BE_SHORT = 0400 };
    int code, key = get(a[KEY]), action = key & 7;
    struct unit *unit = unit_numbered(get(a[UNIT]), &code);
    unsigned done = 0;

    if (!unit)
        return code;
    if (action == TELL) {
        put_long(a[POSITION], unit->position);
        return 0;
    }
    if (unit->type != PLAIN_FILE)
        return E_IS_DIRECTORY;
    if (action < READ || action > TELL)
        return E_BAD_KEY;
    if (!(key & MOVES_AFTER))
        code = move_as_told(unit, get_long(a[POSITION]), key & IS_ABSOLUTE);
    if (!code && action == READ)
        code = unit_read(unit, get_long(a[BUFFER]), get(a[WORDS]), key & MAY_BE_SHORT, &done);
    if (!code && action == WRITE)
        code = unit_write(unit, get_long(a[BUFFER]), done = get(a[WORDS]));
    if (!code && action == TRUNCATE)
        code = unit_truncate(unit);
    if (!code && (key & MOVES_AFTER))
        code = move_as_told(unit, get_long(a[POSITION]), key & IS_ABSOLUTE);
    if (action == READ || action == WRITE)
        put(a[DONE], action == WRITE && code ? 0 : done);
    return code;
}

#define LOOK_AHEAD 40 /* words */

int read_line(struct unit *unit, char *line, unsigned size)
{
    struct decoder decoder = {false, 0};
    unsigned words[LOOK_AHEAD], count, length = 0;
    char bytes[2 * LOOK_AHEAD];
    int code;

    *line = '\0';
    while ((code = unit_read(unit, far_data(words), LOOK_AHEAD, true, &count)) == 0) {
        far_unpack(far_data(words), bytes, count);
        for (unsigned i = 0; i < 2 * count; i++) {
            int c = decode_byte(&decoder, bytes[i]);
            if (c == '\n')
                return unit_move(unit, (long)(i / 2 + 1) - count);
            for (; decoder.blanks && length + 1 < size; decoder.blanks--)
                line[length++] = ' ';
            if (c >= 0 && length + 1 < size)
                line[length++] = c;
            line[length] = '\0';
        }
    }
    return length && code == E_END_OF_FILE ? 0 : code;
}

int read_padded_line(const Argument *a)
{
    enum { UNIT, BUFFER, WORDS };
    char line[PATH_SIZE + 1];
    int code;
    struct unit *unit = unit_numbered(get(a[UNIT]), &code);

    if (unit && (code = read_line(unit, line, sizeof line)) == 0)
        put_text(a[BUFFER].at, line, get(a[WORDS]));
    return code;
}

int get_path(const Argument *a)
{
    enum { KEY, UNIT, BUFFER, SIZE, LENGTH };
    enum { OF_UNIT = 1 };
    char tree[PATH_SIZE + sizeof ">MFD"];
    int code = E_BAD_KEY, key = get(a[KEY]);
    const struct unit *unit = key == OF_UNIT ? unit_numbered(get(a[UNIT]), &code) : NULL;
    const char *path = unit ? unit->path : attach_point(key);

    if (!path)
        return code;
    to_tree_name(path, tree);
    int length = strlen(tree);
    if (length > get(a[SIZE]))
        return E_BUFFER_TOO_SMALL;
    put_text(a[BUFFER].at, tree, (length + 1) / 2);
    put(a[LENGTH], length);
    return 0;
}
