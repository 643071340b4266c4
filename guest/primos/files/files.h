/* The entries that open, close, delete, read and write files. */
#pragma once
#include "../machine/arguments.h"
#include "units.h"

/* A path that names a stream, and not a file. A job has two. */
struct named_stream {
    const char *path;
    const struct stream *stream;
};

extern const struct named_stream *named_streams; /* ends with a null path */

/* Removes a file or an empty directory that has been found. Returns an error code. */
int delete_file(const char *path, const struct stat *status);

/* Reads a line of text from a unit, without its end, and cuts it to fit. Returns an error code. */
int read_line(struct unit *unit, char *line, unsigned size);

/* SRCH$$, TSRC$$, SRSFX$, PRWF$$, RDLIN$ and GPATH$ */
Entry search, search_tree, search_with_suffixes, transfer, read_padded_line, get_path;
