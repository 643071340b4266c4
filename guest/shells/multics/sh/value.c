#include "shell.h"
#include <alloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HELD_STEP 64
#define SMALL_SIZE (4 * sizeof(Value *)) /* of the union: a number, a word, or a call's arguments */
#define MOST_SPARES 48

Value null = {.owners = 1};
size_t held_count, live_values;

static Value **held;
static size_t held_capacity;

/* Most values are small and short-lived, and malloc's search would be most of their cost. */
static Value *spares;
static int spare_count;

static void grow_held(void)
{
    held = xresize(held, held_capacity + HELD_STEP, sizeof *held);
    held_capacity += HELD_STEP;
}

Value *hold(Value *value)
{
    if (held_count == held_capacity)
        grow_held();
    value->owners++;
    return held[held_count++] = value;
}

static Value *allocate(size_t size)
{
    bool is_small = size <= SMALL_SIZE;
    size = offsetof(Value, items) + (is_small ? SMALL_SIZE : size);
    Value *value = malloc(size);
    if (!value) {
        forget_names();
        for (; spare_count > 0; spare_count--) {
            Value *spare = spares;
            spares = spare->next_dead;
            free(spare);
        }
        value = xmalloc(size);
    }
    value->is_small = is_small;
    return value;
}

Value *new_value(Kind kind, size_t size)
{
    if (held_count == held_capacity)
        grow_held();
    Value *value = spares;
    if (value && size <= SMALL_SIZE) {
        spares = value->next_dead;
        spare_count--;
    } else {
        value = allocate(size);
    }
    value->owners = 1;
    value->kind = kind;
    live_values++;
    return held[held_count++] = value;
}

Value *new_string(const char *chars, size_t length)
{
    if (length > LONGEST_STRING)
        out_of_memory();
    Value *string = new_value(STRING, sizeof(Value *) + length + 1);
    string->parsed = NULL;
    string->length = length;
    string->chars[length] = '\0';
    if (chars)
        memcpy(string->chars, chars, length);
    return string;
}

Value *string_of(const char *s)
{
    return new_string(s, strlen(s));
}

Value *new_integer(long n)
{
    Value *value = new_value(INTEGER, sizeof n);
    value->integer = n;
    return value;
}

Value *new_float(double x)
{
    Value *value = new_value(FLOAT, sizeof x);
    value->real = x;
    return value;
}

Value *gather(Kind kind, size_t height)
{
    size_t count = held_count - height, size = count * sizeof(Value *);
    Value *value = new_value(kind, size);
    value->length = count;
    memcpy(value->items, held + height, size);
    held_count = height + 1;
    return held[height] = value;
}

/* Does not recurse, since it must work when the stack has run out. */
static void destroy(Value *dead)
{
    dead->next_dead = NULL;
    do {
        Value *value = dead, **part = value->items;
        size_t parts = 0;
        dead = value->next_dead;
        if (value->kind >= LIST)
            parts = value->length;
        else if (value->kind == STRING && value->parsed)
            parts = 1, part = &value->parsed;
        else if (value->kind == DESCRIPTOR && value->fd >= 0)
            close(value->fd);
        for (; parts != 0; parts--, part++) {
            if (--(*part)->owners == 0) {
                (*part)->next_dead = dead;
                dead = *part;
            }
        }
        if (value->is_small && spare_count < MOST_SPARES) {
            value->next_dead = spares;
            spares = value;
            spare_count++;
        } else {
            free(value);
        }
        live_values--;
    } while (dead);
}

void release_to(size_t height)
{
    while (held_count > height) {
        Value *value = held[--held_count];
        if (--value->owners == 0)
            destroy(value);
    }
}

Value *keep_only(size_t height, Value *value)
{
    if (held_count == height)
        return hold(value);
    value->owners++;
    release_to(height);
    return held[held_count++] = value;
}

void assign(Value **place, Value *value)
{
    Value *old = *place;
    if (value)
        value->owners++;
    *place = value;
    if (old && --old->owners == 0)
        destroy(old);
}

bool same_string(const Value *a, const Value *b)
{
    return a == b || (a->length == b->length && memcmp(a->chars, b->chars, a->length) == 0);
}

bool is_word(const Value *value, const char *word)
{
    return value->kind == STRING && strcmp(value->chars, word) == 0;
}

unsigned hash_of(const Value *string)
{
    unsigned hash = 0;
    for (const char *c = string->chars; *c; c++)
        hash += (hash << 1) + *c;
    return hash;
}
