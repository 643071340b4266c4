/* The shell's two kinds of working memory. They do the jobs of the library's Arena and Text, but
 * the usual case takes a few instructions, which is most of the shell's speed. */
#pragma once
#include <stddef.h>

/* A stack for trees and arguments. Whoever starts a command notes `scratch_top`, and releases
 * back to it afterwards. Releasing to NULL frees everything. */
extern char *scratch_top;
void *allocate(size_t size);
void *allocate_zeroed(size_t size);
/* The same for one structure that holds a pointer, without the call. It is not zeroed. */
extern char *scratch_limit;
#define allocate_one(type)                                                                         \
    ((size_t)(scratch_limit - scratch_top) < sizeof(type)                                          \
         ? (type *)allocate(sizeof(type))                                                          \
         : (type *)(scratch_top += sizeof(type)) - 1)
char *copy_text(const char *start, const char *end);
char *copy_string(const char *s);
void release(char *mark);

/* Text that grows. Once it has been reset, there is always room for a terminator at `next`. */
typedef struct {
    char *start, *next, *limit;
} Buffer;

void buffer_reset(Buffer *buffer);
void buffer_grow(Buffer *buffer);
#define put(buffer, c)                                                                             \
    do {                                                                                           \
        if ((buffer).next == (buffer).limit)                                                       \
            buffer_grow(&(buffer));                                                                \
        *(buffer).next++ = (c);                                                                    \
    } while (0)
#define terminate(buffer) (*(buffer).next = '\0')
#define length_of(buffer) ((size_t)((buffer).next - (buffer).start))
