#include "pipe.h"

#include <string.h>

#include "error.h"
#include "page.h"
#include "signals.h"

static struct pipe pipes[MAX_PIPES];

static int pipe_read(struct file *file, address_t to, unsigned count)
{
    struct pipe *pipe = file->to.pipe;

    while (!pipe->count) {
        if (!count || !(pipe->ends & W_OK))
            return 0;
        if (!sleep_in(&pipe->readers))
            return -1;
    }
    if (count > pipe->count)
        count = pipe->count;

    const char *ring = page_map(pipe->page);
    unsigned span = PAGE_SIZE - pipe->start;
    if (span > count)
        span = count;
    if (!copy_out(to, ring + pipe->start, span) ||
        (span < count && !copy_out(to + span, ring, count - span)))
        return -1;
    pipe->start = (pipe->start + count) % PAGE_SIZE;
    pipe->count -= count;
    if (pipe->writers.first)
        wake_all(&pipe->writers);
    return count;
}

static int pipe_write(struct file *file, address_t from, unsigned count)
{
    struct pipe *pipe = file->to.pipe;

    for (unsigned rest = count; rest;) {
        if (!(pipe->ends & R_OK)) {
            signal_send(current, SIGPIPE);
            return fail(EPIPE);
        }
        /* What can go in whole waits until it can, so that two writers' lines do not mix. */
        unsigned room = PAGE_SIZE - pipe->count;
        if (room < (count <= PAGE_SIZE ? rest : 1)) {
            if (!sleep_in(&pipe->writers))
                return -1;
            continue;
        }
        unsigned end = (pipe->start + pipe->count) % PAGE_SIZE;
        unsigned span = rest < room ? rest : room;
        if (span > PAGE_SIZE - end)
            span = PAGE_SIZE - end;
        if (!copy_bytes_in(page_map(pipe->page) + end, from, span))
            return -1;
        pipe->count += span;
        from += span;
        rest -= span;
        if (pipe->readers.first)
            wake_all(&pipe->readers);
    }
    return count;
}

bool pipe_open(struct file *reader, struct file *writer)
{
    static const struct file_operations operations = {pipe_read, pipe_write};
    struct pipe *pipe = pipes;

    while (pipe->ends) {
        if (++pipe == pipes + MAX_PIPES)
            return fail_false(ENFILE);
    }
    if (!page_reserve(1))
        return false;
    pipe->ends = R_OK | W_OK;
    pipe->page = page_take();
    pipe->start = pipe->count = 0;
    reader->access = R_OK;
    writer->access = W_OK;
    reader->operations = writer->operations = &operations;
    reader->to.pipe = writer->to.pipe = pipe;
    return true;
}

void pipe_close(struct file *end)
{
    struct pipe *pipe = end->to.pipe;

    pipe->ends &= ~end->access;
    if (pipe->ends)
        wake_all(pipe->ends == R_OK ? &pipe->readers : &pipe->writers);
    else
        page_free(pipe->page);
}

void pipe_status(const struct pipe *pipe, struct stat *status)
{
    memset(status, 0, sizeof *status);
    status->st_dev = MAX_DRIVES;
    status->st_ino = pipe - pipes + 1;
    status->st_mode = S_IFIFO | S_IREAD | S_IWRITE;
    status->st_size = pipe->count;
}
