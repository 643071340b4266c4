#include "units.h"

#include <fcntl.h>
#include <fdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../system/codes.h"

#define MOST_DESCRIPTORS 10 /* of the kernel's 20 */
#define CHUNK 1024          /* words */

struct unit *units[UNIT_COUNT + 1];
static struct unit **units_end = units + 1; /* all from here on are free */
static int descriptors;
static char bytes[2 * CHUNK];

#define FOR_EACH_UNIT(place) for (struct unit **place = units + 1; place < units_end; place++)
#define holds_file(unit, status) ((unit) && (unit)->inode == (status)->st_ino && (unit)->device == (status)->st_dev)

struct unit *unit_numbered(int number, int *code)
{
    bool exists = number >= 1 && number <= UNIT_COUNT;

    *code = !exists ? E_BAD_UNIT : units[number] ? 0 : E_NOT_OPEN;
    return exists ? units[number] : NULL;
}

/* The lowest are left to programs that choose their own. */
#define FIRST_CHOSEN 17

int unit_free(void)
{
    for (int number = FIRST_CHOSEN; number <= UNIT_COUNT; number++) {
        if (!units[number])
            return number;
    }
    return 0;
}

/* How the file is open, on all units together. */
static int access_to(const struct stat *status)
{
    int access = 0;

    FOR_EACH_UNIT(place) {
        if (holds_file(*place, status))
            access |= (*place)->access;
    }
    return access;
}

bool is_open(const struct stat *status)
{
    return access_to(status) != 0;
}

static void give_up_descriptor(struct unit *unit)
{
    if (unit->fd < 0)
        return;
    close(unit->fd);
    unit->fd = -1;
    descriptors--;
}

static bool get_descriptor(struct unit *unit)
{
    FOR_EACH_UNIT(place) {
        if (descriptors < MOST_DESCRIPTORS)
            break;
        if (*place)
            give_up_descriptor(*place);
    }
    bool writes = (unit->access & WRITING) && unit->type == PLAIN_FILE;
    unit->fd = open(unit->path, writes ? O_RDWR : O_RDONLY);
    unit->fd_position = 0;
    descriptors += unit->fd >= 0;
    return unit->fd >= 0;
}

int unit_open(int number, const char *path, const struct stat *status, int access, enum file_type type)
{
    int others = status ? access_to(status) : 0;

    if (others && ((others | access) & WRITING))
        return E_FILE_IN_USE;
    struct unit *unit = calloc(1, sizeof *unit + strlen(path) + 1);
    if (!unit)
        return E_NO_ROOM;
    unit->path = strcpy((char *)(unit + 1), path);
    unit->access = access;
    unit->type = type;
    unit->fd = -1;
    if (status) {
        unit->size = (status->st_size + 1) >> 1;
        unit->device = status->st_dev;
        unit->inode = status->st_ino;
    }
    if (status && !get_descriptor(unit)) {
        free(unit);
        return code_of_errno();
    }
    units[number] = unit;
    if (units + number >= units_end)
        units_end = units + number + 1;
    return 0;
}

void unit_close(int number)
{
    struct unit *unit = units[number];

    if (!unit)
        return;
    if (unit->before_closing)
        unit->before_closing(unit);
    give_up_descriptor(unit);
    units[number] = NULL;
    free(unit);
    while (units_end > units + 1 && !units_end[-1])
        units_end--;
}

void unit_close_file(const struct stat *status)
{
    FOR_EACH_UNIT(place) {
        if (holds_file(*place, status))
            unit_close(place - units);
    }
}

int unit_seek(struct unit *unit, long word)
{
    if (unit->fd < 0 && !get_descriptor(unit))
        return -1;
    if (unit->fd_position != word)
        lseek(unit->fd, 2 * word, SEEK_SET);
    unit->fd_position = -1;
    return unit->fd;
}

int unit_move(struct unit *unit, long words)
{
    if (unit->stream)
        return unit->stream->move(words);
    if (words > unit->size - unit->position) {
        unit->position = unit->size;
        return E_END_OF_FILE;
    }
    unit->position += words;
    if (unit->position >= 0)
        return 0;
    unit->position = 0;
    return E_START_OF_FILE;
}

int unit_read(struct unit *unit, far_t to, unsigned words, bool may_be_short, unsigned *done)
{
    *done = 0;
    if (!(unit->access & READING) || (unit->stream && !unit->stream->read))
        return E_NOT_OPEN;
    if (unit->stream)
        return unit->stream->read(to, words, may_be_short, done);
    while (*done < words && unit->position < unit->size) {
        unsigned span = words - *done < CHUNK ? words - *done : CHUNK;
        int count = read(unit_seek(unit, unit->position), bytes, 2 * span);
        if (count < 0)
            return code_of_errno();
        if (count == 0)
            break;
        if (count & 1)
            bytes[count] = 0;
        span = (unsigned)(count + 1) >> 1;
        far_pack(to + *done, bytes, span);
        *done += span;
        unit->position += span;
        if (!(count & 1))
            unit->fd_position = unit->position;
    }
    return *done < words && !(may_be_short && *done) ? E_END_OF_FILE : 0;
}

int unit_write(struct unit *unit, far_t from, unsigned words)
{
    if (!(unit->access & WRITING) || (unit->stream && !unit->stream->write))
        return E_NOT_OPEN;
    if (unit->stream)
        return unit->stream->write(from, words);
    for (unsigned span; words; words -= span, from += span) {
        span = words < CHUNK ? words : CHUNK;
        far_unpack(from, bytes, span);
        if (!write_all(unit_seek(unit, unit->position), bytes, 2 * span))
            return code_of_errno();
        unit->fd_position = unit->position += span;
        if (unit->size < unit->position)
            unit->size = unit->position;
    }
    return 0;
}

static bool copy_words(int from, int to, long words)
{
    for (int count; words > 0; words -= CHUNK) {
        count = read(from, bytes, 2 * (words < CHUNK ? (int)words : CHUNK));
        if (count < 0 || !write_all(to, bytes, count))
            return false;
    }
    return true;
}

/* The kernel can only empty a file, so what is to stay waits in another meanwhile. */
int unit_truncate(struct unit *unit)
{
    long kept = unit->position;

    if (!(unit->access & WRITING))
        return E_NOT_OPEN;
    if (unit->stream || kept == unit->size)
        return 0;
    int spare = kept ? open_temporary("/tmp") : -1, emptied = -1;
    bool done = (!kept || copy_words(unit_seek(unit, 0), spare, kept)) && (emptied = creat(unit->path, 0)) >= 0 &&
                (!kept || (lseek(spare, 0, SEEK_SET) == 0 && copy_words(spare, emptied, kept)));
    int code = done ? 0 : code_of_errno();
    if (emptied >= 0) {
        unit->size = kept;
        close(emptied);
    }
    if (spare >= 0)
        close(spare);
    return code;
}
