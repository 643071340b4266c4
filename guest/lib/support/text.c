#include "../stdio/format.h"
#include <alloc.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>

#define LEAST_SLACK 30
#define MOST_SLACK 1024 /* doubling would waste too much of a 64 KB address space */

void text_reserve(Text *text, size_t extra)
{
    if (extra < text->capacity - text->length)
        return;
    size_t slack = text->length < MOST_SLACK ? text->length + LEAST_SLACK : MOST_SLACK;
    size_t capacity = text->length + slack + extra;
    if (capacity <= text->length || capacity <= extra)
        out_of_memory();
    text->chars = xrealloc(text->chars, capacity);
    text->chars[text->length] = '\0';
    text->capacity = capacity;
}

void text_add(Text *text, int c)
{
    if (text->capacity - text->length < 2)
        text_reserve(text, 1);
    char *end = text->chars + text->length++;
    *end++ = c;
    *end = '\0';
}

void text_append_bytes(Text *text, const char *bytes, size_t count)
{
    if (count >= text->capacity - text->length)
        text_reserve(text, count);
    memcpy(text->chars + text->length, bytes, count);
    text->length += count;
    text->chars[text->length] = '\0';
}

void text_append(Text *text, const char *s)
{
    text_append_bytes(text, s, strlen(s));
}

static bool to_text(void *text, const char *bytes, size_t count)
{
    text_append_bytes(text, bytes, count);
    return true;
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_to(to_text, text, format, arguments);
    va_end(arguments);
}

void text_set(Text *text, const char *s)
{
    text_clear(text);
    text_append(text, s);
}

void text_truncate(Text *text, size_t length)
{
    if (length < text->length) {
        text->length = length;
        text->chars[length] = '\0';
    }
}

void text_clear(Text *text)
{
    text_truncate(text, 0);
}

void text_swap(Text *a, Text *b)
{
    Text held = *a;
    *a = *b;
    *b = held;
}

char *text_string(Text *text)
{
    if (!text->chars)
        text_reserve(text, 0);
    return text->chars;
}

char *text_take(Text *text)
{
    char *s = xrealloc(text_string(text), text->length + 1);
    text->chars = NULL;
    text->length = text->capacity = 0;
    return s;
}

void text_free(Text *text)
{
    free(text->chars);
    text->chars = NULL;
    text->length = text->capacity = 0;
}
