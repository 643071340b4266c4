/* The table of variables, and the old values that scopes hide. */
#include <errno.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "shell.h"

#define BUCKETS 64

typedef struct Shadowed {
    struct Shadowed *next;
    Variable *variable;
    Value *value;
} Shadowed;

bool spath_is_known;

static Variable *buckets[BUCKETS];

/* A plain sum, so that a prefix's share can be worked out once. */
static int hash(const char *name, unsigned sum)
{
    while (*name != '\0')
        sum += *name++;
    return sum & (BUCKETS - 1);
}

static Variable **link_to(const char *name)
{
    Variable **link = &buckets[hash(name, 0)];
    while (*link && strcmp(name_of(*link), name) != 0)
        link = &(*link)->next;
    return link;
}

Value *value_of(const char *name)
{
    Variable *variable = *link_to(name);
    return variable ? variable->value : NULL;
}

Variable *find_function(const char *name)
{
    enum { LENGTH = sizeof FUNCTION_PREFIX - 1 };
    static int prefix_hash = -1;
    if (prefix_hash < 0)
        prefix_hash = hash(FUNCTION_PREFIX, 0);
    for (Variable *each = buckets[hash(name, prefix_hash)]; each; each = each->next) {
        const char *own = name_of(each);
        if (strncmp(own, FUNCTION_PREFIX, LENGTH) == 0 && strcmp(own + LENGTH, name) == 0)
            return each->value ? each : NULL;
    }
    return NULL;
}

Variable *next_variable(const Variable *variable)
{
    int bucket = variable ? hash(name_of(variable), 0) + 1 : 0;
    for (Variable *next = variable ? variable->next : NULL;; next = buckets[bucket++]) {
        while (next && !next->value)
            next = next->next;
        if (next || bucket == BUCKETS)
            return next;
    }
}

const char *string_of(const char *name, const char *otherwise)
{
    const Value *value = value_of(name);
    return value && value->count != 0 ? strings_of(value) : otherwise;
}

void list_value(const Value *value, List *list)
{
    list_reserve(list, value->count);
    char *string = strings_of(value), **to = list->items + list->count;
    list->count += value->count;
    for (int left = value->count; left > 0;) {
        *to++ = string;
        if (--left > 0)
            string += strlen(string) + 1;
    }
}

char *join_value(const Value *value)
{
    List list = {0};
    list_value(value, &list);
    return join(list.items, list.count, " ");
}

void forget_function_code(Variable *variable)
{
    if (variable->code)
        release_code(variable->code);
    variable->code = NULL;
}

static Variable *declare(const char *name)
{
    Variable **link = link_to(name);
    if (!*link) {
        *link = xcalloc(1, sizeof(Variable) + strlen(name) + 1);
        strcpy(name_of(*link), name);
    }
    return *link;
}

static void store(Variable *variable, Value *value)
{
    const char *name = name_of(variable);
    if (name[0] == 's' && name[1] == 'h' && strcmp(name, "shell.spath") == 0)
        spath_is_known = false;
    forget_function_code(variable);
    free(variable->value);
    variable->value = value;
    if (!value && variable->pins == 0) {
        *link_to(name) = variable->next;
        free(variable);
    }
}

static Value *new_value(int count, size_t size)
{
    Value *value = xmalloc(sizeof *value + size);
    value->count = count;
    value->size = size;
    return value;
}

static Value *pack(char *const *items, int count)
{
    size_t size = sizeof(Value);
    for (int i = 0; i < count; i++) {
        size_t more = strlen(items[i]) + 1;
        if ((size += more) < more)
            out_of_memory();
    }
    Value *value = new_value(count, size - sizeof(Value));
    char *to = strings_of(value);
    for (; count > 0; count--) {
        for (const char *from = *items++; (*to++ = *from++) != '\0';)
            continue;
    }
    return value;
}

static bool is_directory_variable(const char *name)
{
    return name[0] == 's' && name[1] == 'y' && strcmp(name, "sys.cwd") == 0;
}

/* Returns the directory's full name. One whose parents cannot be read is named by the way there. */
static char *enter_directory(char *const *items, int count)
{
    if (count != 1)
        fail("file", "sys.cwd must name one directory");
    const char *path = items[0];
    if (chdir(path) < 0)
        fail("file", "%s: %s", path, strerror(errno));
    char *full = working_directory();
    if (!full)
        full = path_join(*path == '/' ? "" : string_of("sys.cwd", "/"), path);
    char *copy = copy_string(full);
    free(full);
    return copy;
}

void set_variable(const char *name, char *const *items, int count)
{
    char *directory;
    if (is_directory_variable(name)) {
        directory = enter_directory(items, count);
        items = &directory;
    }
    Variable *variable = declare(name);
    store(variable, pack(items, count));
}

void set_string(const char *name, const char *string)
{
    set_variable(name, (char *const *)&string, 1);
}

void set_packed(const char *name, const char *strings, size_t size)
{
    Variable *variable = declare(name);
    Value *value = new_value(0, size);
    memcpy(strings_of(value), strings, size);
    for (; size > 0; size--)
        value->count += *strings++ == '\0';
    store(variable, value);
}

void unset_variable(const char *name)
{
    Variable *variable = *link_to(name);
    if (variable && !is_directory_variable(name))
        store(variable, NULL);
}

static void end_scope(Undo *undo)
{
    for (Shadowed *each = ((Scope *)undo)->shadowed, *next; each; each = next) {
        next = each->next;
        if (is_directory_variable(name_of(each->variable)))
            chdir(strings_of(each->value));
        each->variable->pins--;
        store(each->variable, each->value);
        free(each);
    }
}

void push_scope(Scope *scope)
{
    scope->shadowed = NULL;
    push_undo(&scope->undo, end_scope);
}

static void shadow(Scope *scope, Variable *variable)
{
    for (const Shadowed *each = scope->shadowed; each; each = each->next) {
        if (each->variable == variable)
            return;
    }
    Shadowed *shadowed = xmalloc(sizeof *shadowed);
    shadowed->next = scope->shadowed;
    shadowed->variable = variable;
    shadowed->value = variable->value;
    scope->shadowed = shadowed;
    variable->value = NULL;
    variable->pins++;
}

void set_in_scope(Scope *scope, const char *name, char *const *items, int count)
{
    char *directory;
    if (is_directory_variable(name)) {
        directory = enter_directory(items, count);
        items = &directory;
    }
    Variable *variable = declare(name);
    shadow(scope, variable);
    store(variable, pack(items, count));
}
