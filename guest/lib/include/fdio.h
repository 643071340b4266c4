/* Input and output straight on descriptors, for programs too small to want streams. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

/* False, with errno set, unless every byte was written. */
bool write_all(int fd, const void *data, size_t count);
bool write_string(int fd, const char *s);

typedef enum { COPY_DONE, COPY_READ_FAILED, COPY_WRITE_FAILED } CopyResult;
CopyResult copy_descriptor(int from, int to);

/* Reads a line from descriptor 0, and no further. True if it begins with `y`. */
bool read_yes(void);

/* A new file in `directory`, open for reading and writing, or -1. It has no name, so it
 * vanishes however the program ends. */
int open_temporary(const char *directory);
