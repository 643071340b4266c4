/* All buffers lie end to end in one space with one gap, so no memory is lost between them. */
#include "jove.h"
#include <path.h>
#include <stdlib.h>
#include <string.h>

Buffer killed;

static char space[CAPACITY];
static Position gap;
static size_t gap_size = CAPACITY;

Buffer *new_buffer(const char *path)
{
    Buffer *last = &killed, *buffer = calloc(1, sizeof *buffer);
    if (!buffer || (path && (buffer->path = strdup(path)) == NULL)) {
        free(buffer);
        say("Too many buffers.");
        return NULL;
    }
    while (last->next)
        last = last->next;
    buffer->name = path ? path_base(buffer->path) : "Main";
    buffer->is_read = !path;
    buffer->start = last->start + last->length;
    return last->next = buffer;
}

int byte_at(const Buffer *buffer, Position at)
{
    at += buffer->start;
    return space[at < gap ? at : at + gap_size] & 0377;
}

static void move_gap(Position to)
{
    if (to < gap)
        memmove(space + to + gap_size, space + to, gap - to);
    else
        memmove(space + gap, space + gap + gap_size, to - gap);
    gap = to;
}

const char *bytes_from(const Buffer *buffer, Position at)
{
    move_gap(buffer->start + at);
    return space + gap + gap_size;
}

static void adjust(Position *place, Position at, size_t removed, size_t added)
{
    if (*place > at)
        *place = *place - at < removed ? at : *place - removed + added;
}

static void account_for(Buffer *buffer, Position at, size_t removed, size_t added)
{
    gap_size += removed - added;
    buffer->length += added - removed;
    buffer->is_modified = true;
    for (Buffer *later = buffer->next; later; later = later->next)
        later->start += added - removed;
    adjust(&buffer->mark, at, removed, added);
    for (Window *shown = windows; shown < windows + window_count; shown++) {
        if (shown->buffer == buffer) {
            adjust(&shown->point, at, removed, added);
            adjust(&shown->top, at, removed, added);
        }
    }
}

void erase(Buffer *buffer, Position at, size_t count)
{
    if (count == 0)
        return;
    move_gap(buffer->start + at);
    note_change(buffer, at, memchr(space + gap + gap_size, '\n', count) != NULL);
    account_for(buffer, at, count, 0);
}

bool make_room(size_t count)
{
    for (Buffer *buffer = killed.next; buffer && gap_size < count; buffer = buffer->next) {
        if (buffer->path && buffer->is_read && !buffer->is_modified && !is_shown(buffer)) {
            erase(buffer, 0, buffer->length);
            buffer->is_read = buffer->is_modified = buffer->has_mark = false;
        }
    }
    return gap_size >= count;
}

static bool open_gap(const Buffer *buffer, Position at, size_t count)
{
    if (!make_room(count)) {
        say("No room: the buffers and the killed text can hold %u bytes in all.", CAPACITY);
        return false;
    }
    move_gap(buffer->start + at);
    return true;
}

/* Takes in the bytes that have been put at the start of the gap. */
static bool accept(Buffer *buffer, Position at, size_t count)
{
    if (count != 0) {
        note_change(buffer, at, memchr(space + gap, '\n', count) != NULL);
        gap += count;
        account_for(buffer, at, 0, count);
    }
    return true;
}

bool insert(Buffer *buffer, Position at, const char *bytes, size_t count)
{
    if (!open_gap(buffer, at, count))
        return false;
    memcpy(space + gap, bytes, count);
    return accept(buffer, at, count);
}

bool copy_text(Buffer *to, Position at, const Buffer *from, Position start, size_t count)
{
    if (!open_gap(to, at, count))
        return false;
    for (size_t i = 0; i < count; i++)
        space[gap + i] = byte_at(from, start + i);
    return accept(to, at, count);
}

Position line_start(const Buffer *buffer, Position at)
{
    while (at != 0 && byte_at(buffer, at - 1) != '\n')
        at--;
    return at;
}

Position line_end(const Buffer *buffer, Position at)
{
    while (at < buffer->length && byte_at(buffer, at) != '\n')
        at++;
    return at;
}
