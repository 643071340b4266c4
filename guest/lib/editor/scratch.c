/* Each line is stored with a newline after it. The block being filled stays in memory, so a small
 * edit never makes the file at all. */
#include "store.h"
#include <editor.h>
#include <fdio.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_SIZE 512
#define NO_BLOCK 0177777U

static int fd = -1;
static char tail[BLOCK_SIZE], cache[BLOCK_SIZE];
static unsigned tail_block, tail_used, cached_block = NO_BLOCK;

static bool seek_block(unsigned block)
{
    return lseek(fd, (long)block * BLOCK_SIZE, SEEK_SET) >= 0;
}

static void write_tail(void)
{
    if (fd < 0)
        fd = open_temporary("/tmp");
    if (tail_block + 1 == NO_BLOCK || !seek_block(tail_block) || !write_all(fd, tail, BLOCK_SIZE))
        temporary_file_failed();
    tail_block++;
    tail_used = 0;
}

static void add_bytes(const char *bytes, size_t count)
{
    while (count != 0) {
        if (tail_used == BLOCK_SIZE)
            write_tail();
        size_t part = BLOCK_SIZE - tail_used < count ? BLOCK_SIZE - tail_used : count;
        memcpy(tail + tail_used, bytes, part);
        tail_used += part;
        bytes += part;
        count -= part;
    }
}

void scratch_add(Line *line, const char *bytes, size_t count)
{
    if (tail_used == BLOCK_SIZE)
        write_tail();
    line->block = tail_block;
    line->offset = tail_used;
    add_bytes(bytes, count);
    add_bytes("\n", 1);
}

static const char *load_block(unsigned block)
{
    if (block == tail_block)
        return tail;
    if (block != cached_block) {
        cached_block = NO_BLOCK;
        if (!seek_block(block) || read(fd, cache, BLOCK_SIZE) != BLOCK_SIZE)
            temporary_file_failed();
        cached_block = block;
    }
    return cache;
}

void scratch_fetch(const Line *line, Text *text)
{
    unsigned offset = line->offset & ~LINE_FLAGGED;
    const char *newline = NULL;
    text_clear(text);
    for (unsigned block = line->block; !newline; block++) {
        const char *start = load_block(block) + offset;
        newline = memchr(start, '\n', BLOCK_SIZE - offset);
        text_append_bytes(text, start, newline ? (size_t)(newline - start) : BLOCK_SIZE - offset);
        offset = 0;
    }
}

void scratch_clear(void)
{
    tail_block = tail_used = 0;
    cached_block = NO_BLOCK;
}
