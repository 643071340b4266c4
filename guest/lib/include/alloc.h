/* Allocation that does not return on failure. */
#pragma once
#include <stddef.h>

/* Prints "out of memory" and exits with status 2. A program that must survive, such as a shell
 * or an editor, defines its own and leaves by longjmp: a Text, Arena or StringList that could
 * not grow is still whole. */
_Noreturn void out_of_memory(void);

void *xmalloc(size_t size);
void *xcalloc(size_t count, size_t size);
void *xrealloc(void *memory, size_t size);
/* Resizes an array, with a check that count * size fits the address space. */
void *xresize(void *array, size_t count, size_t size);
char *xstrdup(const char *s);
