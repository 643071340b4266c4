#include "variables.h"
#include "session.h"
#include <alloc.h>
#include <stdlib.h>

static int found_level; /* of what `find` last found */

Variable *find_at(const Level *at, const char *name)
{
    Variable *variable = at->variables;
    while (variable && (variable->name[0] != name[0] || !equal(variable->name, name)))
        variable = variable->next;
    return variable;
}

static Variable *find(const char *name)
{
    for (const Level *at = level;; at--) {
        Variable *variable = at->variables ? find_at(at, name) : NULL;
        if (variable || at == levels) {
            found_level = at->number;
            return variable;
        }
    }
}

const char *value_of(const char *name)
{
    const Variable *variable = find(name);
    return variable ? variable->value : NULL;
}

static char *decoded_copy(const char *name, const char *value)
{
    char *copy = xstrdup(value);
    decode_mnemonics(copy);
    controls_changed |= name[0] == '_';
    return copy;
}

int declare_variable(const char *name, const char *value)
{
    if (find_at(level, name))
        return level->number;
    char *copy = decoded_copy(name, value);
    Variable **last = &level->variables, *variable = malloc(sizeof *variable + strlen(name));
    if (!variable) {
        free(copy);
        out_of_memory();
    }
    variable->next = NULL;
    variable->value = copy;
    strcpy(variable->name, name);
    while (*last)
        last = &(*last)->next;
    *last = variable;
    return level->number;
}

int set_variable(const char *name, const char *value)
{
    Variable *variable = find(name);
    if (!variable)
        return declare_variable(name, value);
    char *copy = decoded_copy(name, value);
    free(variable->value);
    variable->value = copy;
    return found_level;
}

static void remove_variable(Variable **place)
{
    Variable *variable = *place;
    *place = variable->next;
    controls_changed |= variable->name[0] == '_';
    free(variable->value);
    free(variable);
}

void forget_variable(const char *name)
{
    Variable **place = &level->variables;
    while (*place && !equal((*place)->name, name))
        place = &(*place)->next;
    if (*place)
        remove_variable(place);
}

void forget_level(void)
{
    while (level->variables)
        remove_variable(&level->variables);
}

void dump_variables(Text *to)
{
    for (const Level *at = levels; at <= level; at++) {
        text_printf(to, "Scope level %d:\n", at->number);
        for (const Variable *variable = at->variables; variable; variable = variable->next)
            text_printf(to, "   %s = %s\n", variable->name, variable->value);
    }
}
