/* Scratch memory, lists in it, and what happens when the heap or the stack is full. */
#include <stack.h>
#include <stdlib.h>
#include <string.h>

#include "parser.h"
#include "shell.h"

#define RESERVE_SIZE 1500 /* enough to catch the error, or to read and run an `unset` */
#define LONGEST_LIST 16000

Arena scratch;

static void *reserve;

void restore_reserve(void)
{
    void *plenty = reserve ? NULL : malloc(2 * RESERVE_SIZE);
    if (plenty)
        reserve = realloc(plenty, RESERVE_SIZE);
}

_Noreturn void out_of_memory(void)
{
    free(reserve);
    reserve = NULL;
    text_free(&output);
    forget_idle_code();
    fail("memory", "out of memory");
}

void check_stack(void)
{
    if (!stack_has_room())
        fail("depth", "nested too deeply");
    if (interrupted)
        throw("shell.interrupt", 128 + SIGINT);
}

void list_reserve(List *list, int extra)
{
    if (extra < list->capacity - list->count)
        return;
    if (extra > LONGEST_LIST - list->count)
        out_of_memory();
    int capacity = list->count + (extra > list->count / 2 ? extra : list->count / 2) + 5;
    char **items = allocate((size_t)capacity * sizeof *items);
    if (list->count != 0)
        memcpy(items, list->items, list->count * sizeof *items);
    list->items = items;
    list->capacity = capacity;
}

void list_add(List *list, const char *item)
{
    if (list->capacity - list->count < 2)
        list_reserve(list, 1);
    list->items[list->count++] = (char *)item;
}

char *join(char *const *items, int count, const char *separator)
{
    size_t gap = strlen(separator), size = 1;
    for (int i = 0; i < count; i++) {
        size_t more = strlen(items[i]) + gap;
        if ((size += more) < more)
            out_of_memory();
    }
    char *joined = allocate(size), *to = joined;
    for (int i = 0; i < count; i++) {
        for (const char *from = i > 0 ? separator : ""; *from != '\0';)
            *to++ = *from++;
        for (const char *from = items[i]; *from != '\0';)
            *to++ = *from++;
    }
    return joined;
}

char *concatenate(const char *left, const char *right)
{
    char *both[] = {(char *)left, (char *)right};
    return join(both, 2, "");
}
