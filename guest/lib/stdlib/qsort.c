/* Quicksort. Only the smaller part is sorted by recursion, so the stack stays shallow. */
#include <stdlib.h>

typedef int (*Compare)(const void *, const void *);

static void swap(char *a, char *b, size_t size)
{
    if (size == sizeof(int) && ((size_t)a & (sizeof(int) - 1)) == 0) {
        int word = *(int *)a;
        *(int *)a = *(int *)b;
        *(int *)b = word;
        return;
    }
    for (; size != 0; size--) {
        char byte = *a;
        *a++ = *b;
        *b++ = byte;
    }
}

static char *median(char *a, char *b, char *c, Compare compare)
{
    if (compare(a, b) < 0)
        return compare(b, c) < 0 ? b : compare(a, c) < 0 ? c : a;
    return compare(a, c) < 0 ? a : compare(b, c) < 0 ? c : b;
}

/* Puts the first element where it belongs, with none greater before it and none less after. */
static char *partition(char *first, char *last, size_t size, Compare compare)
{
    char *low = first + size, *high = last;
    for (;;) {
        while (low <= high && compare(low, first) < 0)
            low += size;
        while (low <= high && compare(high, first) > 0)
            high -= size;
        if (low >= high)
            break;
        swap(low, high, size);
        low += size;
        high -= size;
    }
    swap(first, high, size);
    return high;
}

void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    char *first = base;
    while (count > 1) {
        char *last = first + (count - 1) * size;
        if (count > 7)
            swap(first, median(first + size, first + count / 2 * size, last, compare), size);
        char *pivot = partition(first, last, size, compare);
        size_t before = (size_t)(pivot - first) / size, after = count - before - 1;
        if (before < after) {
            qsort(first, before, size, compare);
            first = pivot + size;
            count = after;
        } else {
            qsort(pivot + size, after, size, compare);
            count = before;
        }
    }
}
