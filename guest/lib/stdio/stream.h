/* What the parts of the stream code share. */
#pragma once
#include <stdio.h>

/* Bits of FILE.flags. */
#define STREAM_WRITES 1
#define STREAM_AT_END 2
#define STREAM_BY_LINE 4 /* a terminal: flushed at each newline */
#define STREAM_UNBUFFERED 8
#define STREAM_ALLOCATED 16 /* by fdopen */

/* Streams that have been written, newest first. */
extern FILE *written_streams;

/* Gives a stream its buffer: a single byte if it is unbuffered or memory is short. */
void stream_allocate(FILE *stream);
