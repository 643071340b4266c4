/* The arguments of an entry, which are all passed by address, and the forms that text takes in them.
 * On our side text is plain and ends with NUL. On theirs it is packed, and each character has its top bit set. */
#pragma once
#include "far.h"

typedef struct {
    far_t at;
    unsigned bit;
} Argument;

/* An entry returns what goes into its `code` argument if it has one, and otherwise into A. */
typedef int Entry(const Argument *a);

/* What L held when the entry was called. */
extern long entry_register;
/* An entry whose result is in L returns this, which leaves the low half in `second_result`. */
int long_result(long value);
extern unsigned second_result;

#define get(argument) far_get((argument).at)
#define get_long(argument) far_get_long((argument).at)
#define put(argument, value) far_put((argument).at, value)
#define put_long(argument, value) far_put_long((argument).at, value)
#define is_omitted(argument) has_fault_bit((argument).at)

#define TOP_BIT 0200
#define NAME_LENGTH 32
#define NAME_SIZE (NAME_LENGTH + 1)
#define PATH_SIZE 200

/* These two cut what does not fit in `size`, and return `to`. A varying string starts with its length. */
char *get_text(far_t from, int length, char *to, unsigned size);
char *get_varying(far_t from, char *to, unsigned size);

/* Fills `words` words, with blanks after the text. */
void put_text(far_t to, const char *text, unsigned words);
void put_varying(far_t to, const char *text);

char *to_capitals(char *text);
char *to_small_letters(char *text);

/* GCHAR and SCHAR */
Entry get_character, store_character;
