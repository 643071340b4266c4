/* Variables to and from the environment. An array goes as two strings: its elements joined, and
 * under ARRAY_PREFIX the same with each element quoted. */
#include <string.h>
#include <unistd.h>

#include "shell.h"

#define ARRAY_PREFIX "shell.array."
#define ARRAY_PREFIX_LENGTH (sizeof ARRAY_PREFIX - 1)

static bool is_array_form(const char *name)
{
    return strncmp(name, ARRAY_PREFIX, ARRAY_PREFIX_LENGTH) == 0;
}

/* Undoes `!q !j`, in place. */
static void split_quoted(char *from, List *items)
{
    while (*from != '\0') {
        char *to = from;
        list_add(items, to);
        if (from[0] == '{' && from[1] == '}')
            from += 2;
        while (*from != '\0' && *from != ' ') {
            if (*from == '\\' && from[1] != '\0')
                from++;
            *to++ = *from++;
        }
        if (*from == ' ')
            from++;
        *to = '\0';
    }
}

/* The array is stale if some other program has changed the plain form since. */
static void import_array(const char *name, char *quoted)
{
    List items = {0};
    const char *plain = string_of(name, NULL);
    split_quoted(quoted, &items);
    if (plain && strcmp(plain, join(items.items, items.count, " ")) == 0)
        set_variable(name, items.items, items.count);
}

static void import(bool arrays)
{
    for (char **entry = environ; *entry; entry++) {
        char *equals = strchr(*entry, '=');
        if (!equals || is_array_form(*entry) != arrays)
            continue;
        *equals = '\0';
        if (arrays)
            import_array(*entry + ARRAY_PREFIX_LENGTH, equals + 1);
        else
            set_packed(*entry, equals + 1, strlen(equals + 1) + 1);
    }
}

void import_environment(void)
{
    import(false);
    import(true);
}

/* The room that it takes in the environment, or 0 if it does not go there. */
static size_t exported_size(const Variable *variable)
{
    const char *name = name_of(variable);
    const Value *value = variable->value;
    if (strncmp(name, "sle.", 4) == 0 || is_array_form(name) || strchr(name, '=') ||
        value->size > ARG_MAX)
        return 0;
    size_t size = strlen(name) + 2 + value->size;
    if (value->count == 1)
        return size;
    size += size + ARRAY_PREFIX_LENGTH;
    const char *start = strings_of(value);
    for (const char *c = start; c != start + value->size; c++) {
        if (*c != '\0')
            size += is_a(SPECIAL, *c);
        else if (c == start || c[-1] == '\0')
            size += 2;
    }
    return size;
}

typedef struct Export {
    struct Export *next;
    const Variable *variable;
    size_t size;
} Export;

static size_t drop_largest(Export *exports)
{
    Export *largest = exports;
    for (Export *each = exports; each; each = each->next) {
        if (each->size > largest->size)
            largest = each;
    }
    size_t size = largest->size;
    largest->size = 0;
    return size;
}

static void add_entry(List *entries, const char *prefix, const char *name, const List *items)
{
    char *parts[] = {(char *)prefix, (char *)name, "=",
                     items->count == 1 ? items->items[0] : join(items->items, items->count, " ")};
    list_add(entries, join(parts, 4, ""));
}

static void export(const Variable *variable, List *entries)
{
    List items = {0};
    list_value(variable->value, &items);
    add_entry(entries, "", name_of(variable), &items);
    if (items.count == 1)
        return;
    for (int i = 0; i < items.count; i++)
        items.items[i] = quote(items.items[i]);
    add_entry(entries, ARRAY_PREFIX, name_of(variable), &items);
}

char **make_environment(size_t room)
{
    Export *exports = NULL;
    size_t total = 0;
    for (const Variable *variable = NULL; (variable = next_variable(variable)) != NULL;) {
        Export *each = allocate(sizeof *each);
        each->next = exports;
        each->variable = variable;
        exports = each;
        for (total += each->size = exported_size(variable); total > room;)
            total -= drop_largest(exports);
    }
    List entries = {0};
    list_reserve(&entries, 20);
    for (; exports; exports = exports->next) {
        if (exports->size != 0)
            export(exports->variable, &entries);
    }
    return entries.items;
}
