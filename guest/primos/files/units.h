/* File units: open files, with their positions and locks. A file may have many readers or one writer.
 * Functions that return an int return an error code, unless they say otherwise. */
#pragma once
#include <sys/stat.h>

#include "../machine/far.h"

#define UNIT_COUNT 126 /* bridge.s knows this */

enum { READING = 1, WRITING = 2 };
enum file_type { PLAIN_FILE = 0, SEGMENT_DIRECTORY = 2, DIRECTORY = 4 };

struct unit;

/* What a unit does instead, if it is no file on a disk. */
struct stream {
    int (*read)(far_t to, unsigned words, bool may_be_short, unsigned *done);
    int (*write)(far_t from, unsigned words);
    int (*move)(long words);
};

struct unit {
    int access;
    enum file_type type;
    long position, size; /* in words, or a directory's entries */
    dev_t device;
    ino_t inode;
    char *path;
    int fd;              /* -1 while it has given its descriptor up */
    long fd_position;    /* in words; -1 if unknown */
    const struct stream *stream;
    void (*before_closing)(struct unit *unit);
    int printing[2]; /* for the spooler */
};

extern struct unit *units[UNIT_COUNT + 1]; /* NULL for a free one */

/* NULL, with the reason in `code`, unless that unit is open. */
struct unit *unit_numbered(int number, int *code);
/* The number of a free unit, or 0. */
int unit_free(void);
bool is_open(const struct stat *status);

/* `status` is NULL for a stream, which the caller then sets. */
int unit_open(int number, const char *path, const struct stat *status, int access, enum file_type type);
void unit_close(int number);
void unit_close_file(const struct stat *status);

/* Returns a descriptor that stands at a word of the file, or -1. */
int unit_seek(struct unit *unit, long word);

int unit_move(struct unit *unit, long words);
int unit_read(struct unit *unit, far_t to, unsigned words, bool may_be_short, unsigned *done);
int unit_write(struct unit *unit, far_t from, unsigned words);
int unit_truncate(struct unit *unit);
