/* The modifiers of ${...}. Each makes a new list from the old one, or changes each string. */
#include <string.h>

#include "glob.h"
#include "process_state.h"

#define MANY 32767

typedef struct {
    const char *name;
    void (*apply)(const List *from, char **arguments, List *to);
    int least, most;
} Modifier;

/* In all of these, arguments[-1] is the modifier's name. */

static long number_in(const char *text)
{
    long number;
    if (!parse_number(text, &number))
        fail("mod", "%s: not a number", text);
    return number;
}

static void count(const List *from, char **arguments, List *to)
{
    (void)arguments;
    list_add(to, format_number(from->count));
}

static long place_in(const List *list, const char *text)
{
    long place = number_in(text);
    return place < 0 ? place + list->count + 1 : place;
}

static void select_elements(const List *from, char **arguments, List *to)
{
    for (; *arguments; arguments++) {
        const char *index = *arguments, *dots = strstr(index, "..");
        long first = place_in(from, dots ? arena_strndup(&scratch, index, dots - index) : index);
        long last = !dots ? first : dots[2] == '\0' ? from->count : place_in(from, dots + 2);
        if (first < 1)
            first = 1;
        if (last > from->count)
            last = from->count;
        if (first <= last)
            list_reserve(to, last - first + 1);
        for (; first <= last; first++)
            list_add(to, from->items[(int)first - 1]);
    }
}

static void quote_each(const List *from, char **arguments, List *to)
{
    (void)arguments;
    list_reserve(to, from->count);
    for (int i = 0; i < from->count; i++)
        list_add(to, quote(from->items[i]));
}

static void join_all(const List *from, char **arguments, List *to)
{
    list_add(to, join(from->items, from->count, arguments[0] ? arguments[0] : " "));
}

static void split_each(const List *from, char **arguments, List *to)
{
    const char *separator = arguments[0];
    size_t width = strlen(separator);
    if (width == 0)
        fail("mod", "s: the separator is empty");
    for (int i = 0; i < from->count; i++) {
        const char *rest = from->items[i];
        for (const char *end; (end = strstr(rest, separator)) != NULL; rest = end + width)
            list_add(to, arena_strndup(&scratch, rest, end - rest));
        list_add(to, rest);
    }
}

static void values(const List *from, char **arguments, List *to)
{
    (void)arguments;
    for (int i = 0; i < from->count; i++)
        list_variable(from->items[i], to);
}

static void files(const List *from, char **arguments, List *to)
{
    (void)arguments;
    for (int i = 0; i < from->count; i++)
        glob(from->items[i], to);
}

static void output_of(const List *from, char **arguments, List *to)
{
    *to = *from;
    capture_lines(arguments[0], to);
}

static void matching(const List *from, char **arguments, List *to)
{
    const Piece *pattern = compile_pattern(arguments[0]);
    for (int i = 0; i < from->count; i++) {
        if (matches_whole(pattern, from->items[i]))
            list_add(to, from->items[i]);
    }
}

static void cut_each(const List *from, char **arguments, List *to)
{
    const Piece *pattern = compile_pattern(arguments[0]);
    list_reserve(to, from->count);
    for (int i = 0; i < from->count; i++) {
        const char *string = from->items[i], *end = match_start(pattern, string);
        if (!end)
            end = string;
        list_add(to, arguments[-1][0] == 'p' ? end : arena_strndup(&scratch, string, end - string));
    }
}

/* Results wrap round. */
static long calculate(const char *name, long left, long right)
{
    if (name[0] == 'a')
        return (unsigned long)left + right;
    if (name[0] == 's')
        return (unsigned long)left - right;
    if (name[1] == 'u')
        return (unsigned long)left * right;
    if (right == 0)
        fail("mod", "%s: division by zero", name);
    if (name[0] == 'd')
        return right == -1 ? (long)-(unsigned long)left : left / right;
    return right == -1 ? 0 : left % right;
}

static void arithmetic(const List *from, char **arguments, List *to)
{
    long operand = number_in(arguments[0]);
    if (from->count == 0)
        calculate(arguments[-1], 0, operand); /* a zero divisor is still an error */
    list_reserve(to, from->count);
    for (int i = 0; i < from->count; i++)
        list_add(to, format_number(calculate(arguments[-1], number_in(from->items[i]), operand)));
}

static const Modifier modifiers[] = {
    {"add", arithmetic, 1, 1}, {"e", select_elements, 1, MANY},
    {"c", count, 0, 0},        {"sub", arithmetic, 1, 1},
    {"mul", arithmetic, 1, 1}, {"div", arithmetic, 1, 1},
    {"mod", arithmetic, 1, 1}, {"q", quote_each, 0, 0},
    {"j", join_all, 0, 1},     {"s", split_each, 1, 1},
    {"v", values, 0, 0},       {"glob", files, 0, 0},
    {"o", output_of, 1, 1},    {"m", matching, 1, 1},
    {"p", cut_each, 1, 1},     {"k", cut_each, 1, 1},
    {NULL, NULL, 0, 0},
};

void modify(List *value, const List *call)
{
    const char *name = call->count != 0 ? call->items[0] : "";
    const Modifier *modifier = modifiers;
    while (modifier->name[0] != name[0] || strcmp(modifier->name, name) != 0) {
        if (!(++modifier)->name)
            fail("mod", "%s: no such modifier", name);
    }
    if (call->count - 1 < modifier->least || call->count - 1 > modifier->most)
        fail("mod", "%s: wrong number of arguments", name);
    List result = {0};
    modifier->apply(value, call->items + 1, &result);
    *value = result;
}
