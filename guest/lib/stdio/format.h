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

/* Writes the next argument, a double, and returns the length. The formatter is there only once a
 * program has passed a double to `...`, so that the others carry no floating point. */
#define FLOAT_TEXT_SIZE 90
typedef size_t FloatFormatter(char *text, va_list *arguments, int letter, int precision);
extern FloatFormatter *float_formatter;
