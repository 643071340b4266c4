#include <alloc.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory)
{
    if (!memory)
        out_of_memory();
    return memory;
}

void *xmalloc(size_t size)
{
    return checked(malloc(size));
}

void *xcalloc(size_t count, size_t size)
{
    return checked(calloc(count, size));
}

void *xrealloc(void *memory, size_t size)
{
    return checked(realloc(memory, size));
}

void *xresize(void *array, size_t count, size_t size)
{
    if (count > (size_t)-1 / size)
        out_of_memory();
    return xrealloc(array, count * size);
}

char *xstrdup(const char *s)
{
    return checked(strdup(s));
}
