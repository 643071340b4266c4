#include <alloc.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>

void strlist_add(StringList *list, const char *s)
{
    if (list->count + 2 > list->capacity) {
        size_t capacity = list->capacity + list->capacity / 2 + 8;
        list->items = xresize(list->items, capacity, sizeof *list->items);
        list->items[list->count] = NULL;
        list->capacity = capacity;
    }
    char *copy = xstrdup(s);
    list->items[list->count++] = copy;
    list->items[list->count] = NULL;
}

static int compare_items(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void strlist_sort(StringList *list, size_t first)
{
    if (first < list->count)
        qsort(list->items + first, list->count - first, sizeof *list->items, compare_items);
}

void strlist_free(StringList *list)
{
    while (list->count != 0)
        free(list->items[--list->count]);
    free(list->items);
    list->items = NULL;
    list->capacity = 0;
}
