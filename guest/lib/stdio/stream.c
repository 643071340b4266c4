/* Opening and closing streams. */
#include "stream.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

FILE standard_input = {.fd = 0};
FILE standard_output = {.fd = 1, .flags = STREAM_WRITES};
FILE standard_error = {.fd = 2, .flags = STREAM_WRITES | STREAM_UNBUFFERED};

FILE *written_streams;

void stream_allocate(FILE *stream)
{
    stream->buffer = stream->flags & STREAM_UNBUFFERED ? NULL : malloc(BUFSIZ);
    stream->size = BUFSIZ;
    if (!stream->buffer) {
        stream->buffer = &stream->spare;
        stream->size = 1;
        stream->flags |= STREAM_UNBUFFERED;
    }
    stream->next = stream->buffer;
}

FILE *fdopen(int fd, const char *mode)
{
    FILE *stream = calloc(1, sizeof *stream);
    if (stream) {
        stream->fd = fd;
        stream->flags = *mode == 'r' ? STREAM_ALLOCATED : STREAM_ALLOCATED | STREAM_WRITES;
    }
    return stream;
}

static int open_in_mode(const char *path, const char *mode)
{
    if (*mode == 'r')
        return open(path, O_RDONLY);
    if (*mode == 'a') {
        int fd = open(path, O_WRONLY);
        if (fd >= 0)
            lseek(fd, 0, SEEK_END);
        if (fd >= 0 || errno != ENOENT)
            return fd;
    }
    return creat(path, 0666);
}

FILE *fopen(const char *path, const char *mode)
{
    int fd = open_in_mode(path, mode);
    if (fd < 0)
        return NULL;
    FILE *stream = fdopen(fd, mode);
    if (!stream)
        close(fd);
    return stream;
}

static void forget(FILE *stream)
{
    FILE **link = &written_streams;
    while (*link && *link != stream)
        link = &(*link)->older;
    if (*link)
        *link = stream->older;
}

int fclose(FILE *stream)
{
    int result = fflush(stream);
    forget(stream);
    if (close(stream->fd) < 0)
        result = EOF;
    if (stream->buffer != &stream->spare)
        free(stream->buffer);
    stream->buffer = NULL;
    stream->unread = stream->room = 0;
    if (stream->flags & STREAM_ALLOCATED)
        free(stream);
    return result;
}

int feof(FILE *stream)
{
    return (stream->flags & STREAM_AT_END) != 0;
}

int ferror(FILE *stream)
{
    return stream->error != 0;
}

void clearerr(FILE *stream)
{
    stream->flags &= ~STREAM_AT_END;
    stream->error = 0;
}
