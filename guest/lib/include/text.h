/* Growable strings. A zeroed Text is empty and ready; its bytes may include NUL. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    char *chars; /* NULL until first used, then always terminated */
    size_t length;
    size_t capacity;
} Text;

void text_add(Text *text, int c);
void text_append(Text *text, const char *s);
void text_append_bytes(Text *text, const char *bytes, size_t count);
void text_printf(Text *text, const char *format, ...); /* appends */
void text_set(Text *text, const char *s);
/* Makes room for `extra` more bytes and the terminator. */
void text_reserve(Text *text, size_t extra);
void text_truncate(Text *text, size_t length);
void text_clear(Text *text);
void text_swap(Text *a, Text *b);
void text_free(Text *text);

/* The contents, never NULL. Valid until the text next grows. */
char *text_string(Text *text);
/* Hands the contents to the caller, who frees them, and leaves the text empty. */
char *text_take(Text *text);

/* Replaces the text with the next line, less its newline, which the last line may lack.
 * False at the end of the input. */
bool text_read_line(Text *line, FILE *stream);
/* The same from a descriptor that others share: its pointer is left just past the line.
 * Also false if a signal interrupts the read. */
bool text_read_shared_line(Text *line, int fd);
/* Writes the text and a newline. */
void text_write_line(const Text *line, FILE *stream);
