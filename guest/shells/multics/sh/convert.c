/* Types, and conversion among them. */
#include "shell.h"
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS 6 /* of a float's text */
#define NUMBER_SIZE 16

static const char *const scalar_names[] = {"string", "integer", "float", "pointer", "any", NULL};

int type_letter(const char *name, const char *suffix)
{
    for (const char *const *scalar = scalar_names; *scalar; scalar++) {
        size_t length = strlen(*scalar);
        if (strncmp(name, *scalar, length) == 0 && strcmp(name + length, suffix) == 0)
            return *name;
    }
    return 0;
}

const char *type_after(const char *type)
{
    while (*type++ == '(')
        continue;
    return type;
}

const char *type_name(const char *type)
{
    size_t depth = strspn(type, "(");
    const char *const *scalar = scalar_names;
    while (**scalar != type[depth])
        scalar++;
    text_clear(&scratch);
    text_append_bytes(&scratch, type, depth);
    text_append(&scratch, *scalar);
    while (depth-- != 0)
        text_add(&scratch, ')');
    return scratch.chars;
}

static void format_float(char *out, double x)
{
    char digits[NUMBER_SIZE];
    if (x < 0)
        *out++ = '-';
    snprintf(digits, sizeof digits, "%.5e", x < 0 ? -x : x);
    int exponent = atoi(strchr(digits, 'e') + 1);
    memmove(digits + 1, digits + 2, DIGITS - 1); /* over the point */
    bool is_fixed = exponent >= -4 && exponent < DIGITS;
    int units = is_fixed ? exponent : 0; /* the index of the digit before the point */
    for (int i = units < 0 ? units : 0; i <= DIGITS; i++) {
        *out++ = i >= 0 && i < DIGITS ? digits[i] : '0';
        if (i == units)
            *out++ = '.';
    }
    while (out[-1] == '0' && out[-2] != '.')
        out--;
    *out = '\0';
    if (!is_fixed)
        snprintf(out, sizeof "e-99", "e%d", exponent);
}

const char *number_text(const Value *number)
{
    static char text[NUMBER_SIZE];
    if (number->kind == INTEGER)
        snprintf(text, sizeof text, "%ld", number->integer);
    else
        format_float(text, number->real);
    return text;
}

static Value *parse_integer(const Value *string)
{
    const char *c = string->chars, *end = c + string->length;
    bool negative = *c == '-';
    unsigned long size = 0;
    c += negative || *c == '+';
    do {
        if (*c < '0' || *c > '9' || size > LONG_MAX / 10)
            return NULL;
        size = size * 10 + (*c - '0');
    } while (++c < end);
    return size <= (unsigned long)LONG_MAX + negative ? new_integer(negative ? -size : size) : NULL;
}

static Value *parse_float(const Value *string)
{
    char *end;
    if (string->length == 0 || isspace(string->chars[0] & 0377))
        return NULL;
    errno = 0;
    double x = strtod(string->chars, &end);
    return errno == 0 && end == string->chars + string->length ? new_float(x) : NULL;
}

static Value *to_string(Value *value)
{
    if (value->kind == INTEGER || value->kind == FLOAT)
        return string_of(number_text(value));
    return value == &null ? string_of("") : NULL;
}

static Value *to_integer(Value *value)
{
    if (value->kind == FLOAT && value->real > -2147483649.0 && value->real < 2147483648.0)
        return new_integer(value->real <= -2147483648.0 ? LONG_MIN : (long)value->real);
    return value->kind == STRING ? parse_integer(value) : NULL;
}

static Value *to_float(Value *value)
{
    if (value->kind == INTEGER)
        return new_float(value->integer);
    return value->kind == STRING ? parse_float(value) : NULL;
}

static Value *to_array(Value *value, const char *element_type)
{
    size_t height = held_count;
    if (value == &null)
        return gather(LIST, height);
    if (value->kind != LIST)
        return NULL;
    if (*element_type == 'a')
        return value;
    check_stack();
    for (size_t i = 0; i < value->length; i++) {
        Value *element = convert(value->items[i], element_type);
        if (!element)
            return NULL;
        keep_only(height + i, element);
    }
    return gather(LIST, height);
}

Value *convert(Value *value, const char *type)
{
    switch (*type) {
    case 's':
        return value->kind == STRING ? value : to_string(value);
    case 'i':
        return value->kind == INTEGER ? value : to_integer(value);
    case 'f':
        return value->kind == FLOAT ? value : to_float(value);
    case 'p':
        return value->kind == POINTER ? value : NULL;
    case '(':
        return to_array(value, type + 1);
    default:
        return value;
    }
}
