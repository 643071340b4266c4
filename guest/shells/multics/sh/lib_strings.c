/* The library: printing values, strings, lists and the table of named strings. */
#include "library.h"
#include <alloc.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BUCKETS 32
#define WORKING_ROOM 2000 /* left free by setval, so that a command can still empty a string */

typedef struct Variable {
    struct Variable *next;
    Value *name, *value;
} Variable;

static Variable *variables[BUCKETS];

Value *finish_printing(const Call *call)
{
    if (fflush(stdout) == EOF) {
        int cause = errno;
        clearerr(stdout);
        if (!interrupted)
            fail_in(call, "%s.", strerror(cause));
    }
    return &null;
}

static void print_value(const Value *value, bool with_type)
{
    static const char *const types[] = {
        [NOTHING] = "null", [STRING] = "string `", [INTEGER] = "integer ",
        [FLOAT] = "float ", [LIST] = "list ",      [POINTER] = "pointer ",
    };
    if (with_type)
        fputs(types[(int)value->kind], stdout);
    if (value->kind == STRING) {
        fwrite(value->chars, 1, value->length, stdout);
        if (with_type)
            putchar('\'');
    } else if (value->kind == POINTER) {
        printf("%s|%s", value->items[SEGMENT_NAME]->chars, value->items[ENTRY_NAME]->chars);
    } else if (value->kind == LIST) {
        check_stack();
        putchar('(');
        for (size_t i = 0; i < value->length; i++) {
            if (i != 0)
                fputs(with_type ? ", " : " ", stdout);
            print_value(value->items[i], with_type);
        }
        putchar(')');
    } else if (value != &null) {
        fputs(number_text(value), stdout);
    }
}

static Value *echo(const Call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        if (i != 0)
            putchar(' ');
        print_value(call->arguments[i], false);
    }
    putchar('\n');
    return finish_printing(call);
}

static Value *show(const Call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        print_value(call->arguments[i], true);
        putchar('\n');
    }
    return finish_printing(call);
}

static Value *equal(const Call *call)
{
    return new_integer(same_string(call->arguments[0], call->arguments[1]));
}

static Value *concat(const Call *call)
{
    size_t length = 0;
    for (size_t i = 0; i < call->count && length <= LONGEST_STRING; i++)
        length += call->arguments[i]->length;
    Value *joined = new_string(NULL, length);
    char *to = joined->chars;
    for (size_t i = 0; i < call->count; to += call->arguments[i++]->length)
        memcpy(to, call->arguments[i]->chars, call->arguments[i]->length);
    return joined;
}

/* A UTF-8 sequence is one character. */
static Value *length(const Call *call)
{
    const Value *string = call->arguments[0];
    size_t count = 0;
    for (size_t i = 0; i < string->length; i++)
        count += (string->chars[i] & 0300) != 0200 || i == 0 || !(string->chars[i - 1] & 0200);
    return new_integer(count);
}

static Value *count(const Call *call)
{
    return new_integer(call->arguments[0]->length);
}

static Value *item(const Call *call)
{
    long position = call->arguments[1]->integer;
    if (position < 1 || position > (long)call->arguments[0]->length)
        fail_in(call, "Out of range.");
    return call->arguments[0]->items[(size_t)position - 1];
}

static Variable **link_to(const Value *name)
{
    Variable **link = &variables[hash_of(name) % BUCKETS];
    while (*link && !same_string((*link)->name, name))
        link = &(*link)->next;
    return link;
}

static Value *setval(const Call *call)
{
    Variable **link = link_to(call->arguments[0]);
    if (!*link || call->arguments[1]->length > (*link)->value->length)
        free(xmalloc(WORKING_ROOM));
    if (!*link) {
        *link = xcalloc(1, sizeof **link);
        assign(&(*link)->name, call->arguments[0]);
    }
    assign(&(*link)->value, call->arguments[1]);
    return &null;
}

static Value *getval(const Call *call)
{
    const Variable *variable = *link_to(call->arguments[0]);
    if (!variable)
        fail_in(call, "No value. %s", call->arguments[0]->chars);
    return variable->value;
}

static Value *getname(const Call *call)
{
    if (call->count != 0)
        return getval(call);
    text_read_shared_line(&scratch, STDIN_FILENO);
    forget_names();
    return new_string(scratch.chars, scratch.length);
}

const Builtin string_library[] = {
    {"echo", NULL, "a*", echo},
    {"show", NULL, "a*", show},
    {"show", "string", "s*", show},
    {"show", "integer", "i*", show},
    {"show", "float", "f*", show},
    {"show", "pointer", "p*", show},
    {"show", "strings", "(s*", show},
    {"show", "integers", "(i*", show},
    {"show", "floats", "(f*", show},
    {"equal", NULL, "ss", equal},
    {"concat", NULL, "s*", concat},
    {"length", NULL, "s", length},
    {"count", NULL, "(a", count},
    {"item", NULL, "(ai", item},
    {"setval", NULL, "ss", setval},
    {"getval", NULL, "s", getval},
    {"getname", NULL, "s?", getname},
    {0},
};
