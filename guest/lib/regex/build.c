/* Building an expression item by item, whatever its syntax. */
#include <alloc.h>
#include <regex.h>
#include <stdlib.h>

#define SET_SIZE (256 / 8)

RegexItem *regex_add(Regex *regex, RegexKind kind, int value)
{
    regex->items = xresize(regex->items, regex->count + 1, sizeof *regex->items);
    RegexItem *item = &regex->items[regex->count];
    item->kind = kind;
    item->value = value;
    item->set = kind == REGEX_SET ? xcalloc(1, SET_SIZE) : NULL;
    item->repeated = false;
    item->least = item->most = 0;
    regex->count++;
    if (kind == REGEX_OPEN)
        regex->groups++;
    return item;
}

void regex_set_include(RegexItem *item, int first, int last)
{
    for (int c = first; c <= last; c++)
        item->set[c >> 3] |= 1 << (c & 7);
}

void regex_set_invert(RegexItem *item)
{
    for (int i = 0; i < SET_SIZE; i++)
        item->set[i] ^= 0377;
}

bool regex_repeat(Regex *regex)
{
    if (regex->count == 0 || regex->items[regex->count - 1].kind > REGEX_BACKREF)
        return false;
    regex->items[regex->count - 1].repeated = true;
    return true;
}

void regex_finish(Regex *regex)
{
    regex_add(regex, REGEX_ACCEPT, 0);
}

void regex_free(Regex *regex)
{
    while (regex->count > 0)
        free(regex->items[--regex->count].set);
    free(regex->items);
    regex->items = NULL;
    regex->groups = 0;
}
