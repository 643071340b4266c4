/* Growable lists of strings, fit to pass to exec. A zeroed StringList is empty and ready. */
#pragma once
#include <stddef.h>

typedef struct {
    char **items; /* NULL until first used, then ended by NULL */
    size_t count;
    size_t capacity;
} StringList;

/* Adds a copy of `s`, which the list owns. */
void strlist_add(StringList *list, const char *s);
/* Sorts the items from index `first` on, in byte order. */
void strlist_sort(StringList *list, size_t first);
void strlist_free(StringList *list);
