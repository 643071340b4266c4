/* The formatter behind the printf family. */
#pragma once
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* Takes a piece of the output. False if it could not be written. */
typedef bool (*FormatSink)(void *target, const char *bytes, size_t count);

/* Returns the length of the output, or -1 if the sink failed. A short message reaches the sink
 * in one piece, so that those of different processes do not mingle. */
int format_to(FormatSink sink, void *target, const char *format, va_list arguments);
