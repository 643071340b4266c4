#include "arguments.h"

#include <ctype.h>
#include <string.h>

long entry_register;
unsigned second_result;

int long_result(long value)
{
    second_result = value;
    return value >> 16;
}

char *get_text(far_t from, int length, char *to, unsigned size)
{
    unsigned count = length < 0 ? 0 : (unsigned)length < size ? (unsigned)length : size - 1;

    far_unpack(from, to, (count + 1) / 2);
    to[count] = '\0';
    for (char *c = to; count; count--)
        *c++ &= TOP_BIT - 1;
    return to;
}

char *get_varying(far_t from, char *to, unsigned size)
{
    return get_text(from + 1, far_get(from), to, size);
}

void put_text(far_t to, const char *text, unsigned words)
{
    for (; words; words--) {
        int left = *text ? *text++ : ' ';
        int right = *text ? *text++ : ' ';
        far_put(to++, (left | TOP_BIT) << 8 | right | TOP_BIT);
    }
}

void put_varying(far_t to, const char *text)
{
    unsigned length = strlen(text);

    far_put(to, length);
    put_text(to + 1, text, (length + 1) / 2);
}

char *to_capitals(char *text)
{
    for (char *c = text; *c; c++) {
        if (islower(*c))
            *c += 'A' - 'a';
    }
    return text;
}

char *to_small_letters(char *text)
{
    for (char *c = text; *c; c++) {
        if (isupper(*c))
            *c += 'a' - 'A';
    }
    return text;
}

enum { POINTER, POSITION, CHARACTER };

static unsigned step(const Argument *position)
{
    unsigned before = get(*position);

    put(*position, before + 1);
    return before;
}

int get_character(const Argument *a)
{
    return far_get_byte(get_long(a[POINTER]), step(&a[POSITION]));
}

int store_character(const Argument *a)
{
    far_put_byte(get_long(a[POINTER]), step(&a[POSITION]), get(a[CHARACTER]));
    return 0;
}
