#include <string.h>

void *memcpy(void *to, const void *from, size_t count)
{
    char *out = to;
    const char *in = from;
    if (count != 0) {
        do
            *out++ = *in++;
        while (--count != 0);
    }
    return to;
}

void *memmove(void *to, const void *from, size_t count)
{
    if ((size_t)to - (size_t)from >= count)
        return memcpy(to, from, count); /* ours copies upwards, so this overlap is safe */
    char *out = (char *)to + count;
    const char *in = (const char *)from + count;
    for (; count != 0; count--)
        *--out = *--in;
    return to;
}

void *memset(void *to, int value, size_t count)
{
    char *out = to;
    if (count != 0) {
        do
            *out++ = value;
        while (--count != 0);
    }
    return to;
}

int memcmp(const void *left, const void *right, size_t count)
{
    const unsigned char *a = left, *b = right;
    for (; count != 0; count--) {
        if (*a++ != *b++)
            return a[-1] - b[-1];
    }
    return 0;
}

void *memchr(const void *block, int value, size_t count)
{
    const char *at = block;
    char wanted = value;
    if (count != 0) {
        do {
            if (*at++ == wanted)
                return (char *)at - 1;
        } while (--count != 0);
    }
    return NULL;
}
