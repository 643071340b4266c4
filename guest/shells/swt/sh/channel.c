#include "session.h"
#include "shell.h"
#include <errno.h>
#include <fdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_IN_MEMORY 1024
#define READ_AHEAD 256

void channel_attach(Channel *channel, int fd)
{
    struct stat status;
    channel->fd = fd;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
        channel->kind = CHANNEL_FILE;
    else
        channel->kind = isatty(fd) ? CHANNEL_TERMINAL : CHANNEL_STREAM;
}

static void drop_held(Channel *channel)
{
    text_free(&channel->held);
    channel->at = 0;
}

void channel_close(Channel *channel)
{
    if (channel->kind != CHANNEL_MEMORY)
        close(channel->fd);
    channel->kind = CHANNEL_MEMORY;
    drop_held(channel);
}

static bool fill(Channel *channel, size_t most)
{
    Text *held = &channel->held;
    text_clear(held);
    channel->at = 0;
    text_reserve(held, most);
    int count = read(channel->fd, held->chars, most);
    held->length = count > 0 ? count : 0;
    held->chars[held->length] = '\0';
    return count > 0;
}

bool channel_read_line(Channel *channel, Text *line)
{
    if (channel->kind == CHANNEL_TERMINAL)
        return read_typed_line(line, channel->fd);
    text_set(line, "");
    if (channel->kind == CHANNEL_STREAM) {
        bool found = text_read_shared_line(line, channel->fd);
        check_interrupt();
        return found;
    }
    while (channel->at < channel->held.length ||
           (channel->kind == CHANNEL_FILE && fill(channel, READ_AHEAD))) {
        const char *start = channel->held.chars + channel->at;
        size_t count = channel->held.length - channel->at;
        const char *newline = memchr(start, '\n', count);
        if (newline)
            count = newline - start;
        text_append_bytes(line, start, count);
        channel->at += count + (newline != NULL);
        if (newline)
            return true;
    }
    return line->length != 0;
}

static void write_or_fail(int fd, const char *bytes, size_t count)
{
    if (!write_all(fd, bytes, count)) {
        check_interrupt();
        if (errno != EINTR)
            fail("write error: %s", strerror(errno));
    }
}

void channel_write(Channel *channel, const char *bytes, size_t count)
{
    if (channel->kind == CHANNEL_MEMORY && count <= MOST_IN_MEMORY - channel->held.length) {
        text_append_bytes(&channel->held, bytes, count);
        channel->at = channel->held.length;
    } else {
        write_or_fail(channel_descriptor(channel), bytes, count);
    }
}

bool channel_can_seek(const Channel *channel)
{
    return channel->kind <= CHANNEL_FILE;
}

off_t channel_tell(Channel *channel)
{
    if (channel->kind != CHANNEL_FILE)
        return channel->at;
    return lseek(channel->fd, 0, SEEK_CUR) - (channel->held.length - channel->at);
}

void channel_seek(Channel *channel, off_t offset)
{
    if (channel->kind == CHANNEL_MEMORY) {
        channel->at = offset;
    } else if (channel->kind == CHANNEL_FILE) {
        text_clear(&channel->held);
        channel->at = 0;
        lseek(channel->fd, offset, SEEK_SET);
    }
}

void channel_seek_end(Channel *channel)
{
    channel->at = channel->held.length;
    if (channel->kind == CHANNEL_FILE)
        lseek(channel->fd, 0, SEEK_END);
}

int channel_descriptor(Channel *channel)
{
    if (channel->kind == CHANNEL_MEMORY) {
        int fd = open_temporary("/tmp");
        if (fd < 0)
            fail("can't open pipe temporary: %s", strerror(errno));
        channel->kind = CHANNEL_FILE;
        channel->fd = fd;
        write_or_fail(fd, channel->held.chars, channel->held.length);
    }
    if (channel->at != channel->held.length)
        lseek(channel->fd, (off_t)channel->at - (off_t)channel->held.length, SEEK_CUR);
    drop_held(channel);
    return channel->fd;
}

void channel_absorb(Channel *channel)
{
    struct stat status;
    if (channel->kind != CHANNEL_FILE || fstat(channel->fd, &status) < 0 ||
        status.st_size > MOST_IN_MEMORY)
        return;
    channel_seek(channel, 0);
    fill(channel, (size_t)status.st_size);
    close(channel->fd);
    channel->kind = CHANNEL_MEMORY;
}
