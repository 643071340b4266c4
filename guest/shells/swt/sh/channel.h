/* What a port or a command source is connected to.
 *
 * Pipes and the output of function calls were temporary files in the original. Here they stay in
 * memory while they are short and only the shell uses them, and move to a file when need be.
 */
#pragma once
#include <stdbool.h>
#include <sys/types.h>
#include <text.h>

typedef enum { CHANNEL_MEMORY, CHANNEL_FILE, CHANNEL_STREAM, CHANNEL_TERMINAL } ChannelKind;

/* A zeroed Channel is an empty temporary. */
typedef struct Channel {
    ChannelKind kind;
    int fd;
    Text held; /* in memory, the contents; of a file, what has been read ahead */
    size_t at; /* in `held` */
    struct Channel *older;
} Channel;

void channel_attach(Channel *channel, int fd);
/* Leaves it an empty temporary again. */
void channel_close(Channel *channel);
bool channel_read_line(Channel *channel, Text *line);
void channel_write(Channel *channel, const char *bytes, size_t count);
bool channel_can_seek(const Channel *channel);
off_t channel_tell(Channel *channel);
void channel_seek(Channel *channel, off_t offset);
void channel_seek_end(Channel *channel);
/* A descriptor at the channel's position, for another program to use. */
int channel_descriptor(Channel *channel);
/* If it is a short file, takes it into memory, rewound, and frees the descriptor. */
void channel_absorb(Channel *channel);
