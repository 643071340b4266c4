/* Values. Parsed commands and open files are values too, so that one rule frees everything.
 *
 * A value never changes once it is shared, and counts its owners. One owner is the stack of held
 * values, on which every new value starts. Whoever ends a command, in good order or after an
 * error, releases that stack to the height that it had before. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

typedef enum {
    NOTHING, /* the null value */
    STRING,
    INTEGER,
    FLOAT,
    DESCRIPTOR,
    BUILTIN,
    BAD_LINE, /* stands for a line with a syntax error */
    /* The rest have items. */
    LIST,
    POINTER,
    COMMAND,
    INTERJECTION,
    SEQUENCE
} Kind;

typedef struct Value Value;
struct Value {
    union {
        unsigned owners;
        Value *next_dead;
    };
    char kind;
    char is_small;
    size_t length; /* of `chars` or `items`, which are as long as need be */
    union {
        long integer;
        double real;
        int fd; /* closed with the value, unless negative */
        const struct Builtin *builtin;
        Value *items[1];
        struct {
            Value *parsed; /* the string as commands, once it has been run */
            char chars[1]; /* terminated, but may hold NUL */
        };
    };
};

extern Value null;
extern size_t held_count; /* the height of the stack */
extern size_t live_values;

/* The caller fills in the union, of which `size` is allocated. */
Value *new_value(Kind kind, size_t size);
/* With NULL for `chars`, the caller fills them in. */
Value *new_string(const char *chars, size_t length);
Value *string_of(const char *s);
Value *new_integer(long n);
Value *new_float(double x);
/* Moves all that is held above `height` into one new value. */
Value *gather(Kind kind, size_t height);

Value *hold(Value *value);
void release_to(size_t height);
/* Leaves just `value` held above `height`. */
Value *keep_only(size_t height, Value *value);
/* Makes `*place` an owner of `value` instead of what it had. Either may be NULL. */
void assign(Value **place, Value *value);

bool same_string(const Value *a, const Value *b);
bool is_word(const Value *value, const char *word);
unsigned hash_of(const Value *string);
