/* Compiling POSIX basic regular expressions. */
#include <alloc.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "pattern.h"

#define MOST_REPEATS 255

Item *pattern;
int pattern_groups;

/* The one being compiled, which an error leaves for the next attempt to free. */
static Item *items;
static int count, groups;
static unsigned closed_groups;
static int delimiter;

static void free_items(Item *row, int length)
{
    for (int i = 0; i < length; i++)
        free(row[i].set);
    free(row);
}

static Item *add(ItemKind kind, int value)
{
    items = xresize(items, count + 1, sizeof *items);
    Item *item = memset(&items[count++], 0, sizeof *item);
    item->kind = kind;
    item->value = value;
    item->least = item->most = 1;
    return item;
}

static bool accept_text(const char *text)
{
    if (strncmp(cursor, text, strlen(text)) != 0)
        return false;
    cursor += strlen(text);
    return true;
}

static bool at_escape(int c)
{
    return cursor[0] == '\\' && cursor[1] == c && c != delimiter;
}

static void include(char *set, int low, int high)
{
    for (; low <= high; low++)
        set[low >> 3] |= 1 << (low & 7);
}

/* class: "[:" name ":]" */
static void parse_class(char *set)
{
    static const char *const classes[][2] = {
        {"alnum:]", "09AZaz"}, {"alpha:]", "AZaz"},     {"blank:]", "\t\t  "},
        {"digit:]", "09"},     {"graph:]", "!~"},       {"cntrl:]", "\001\037\177\177"},
        {"lower:]", "az"},     {"print:]", " ~"},       {"punct:]", "!/:@[`{~"},
        {"upper:]", "AZ"},     {"space:]", "\t\r  "},   {"xdigit:]", "09AFaf"},
    };
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++) {
        if (accept_text(classes[i][0])) {
            for (const char *range = classes[i][1]; *range != '\0'; range += 2)
                include(set, range[0], range[1]);
            return;
        }
    }
    fail("no such class of characters");
}

/* member: any | "[." any ".]" | "[=" any "=]" */
static int parse_member(void)
{
    if (*cursor == '\0')
        fail("a [ is never closed");
    if (cursor[0] == '[' && (cursor[1] == '.' || cursor[1] == '=') && cursor[2] != '\0' &&
        cursor[3] == cursor[1] && cursor[4] == ']') {
        cursor += 5;
        return cursor[-3] & 0377;
    }
    if (cursor[0] == '\\' && cursor[1] == delimiter && delimiter != ']')
        cursor++;
    return *cursor++ & 0377;
}

/* set: "[" ["^"] { class | member ["-" member] } "]" */
static void parse_set(void)
{
    Item *item = add(BYTE_SET, 0);
    char *set = item->set = xcalloc(1, SET_SIZE);
    bool inverted = accept('^');
    do {
        if (accept_text("[:")) {
            parse_class(set);
            continue;
        }
        int low = parse_member(), high = low;
        if (cursor[0] == '-' && cursor[1] != ']') {
            cursor++;
            high = parse_member();
        }
        if (high < low)
            fail("a range of characters is backwards");
        include(set, low, high);
    } while (!accept(']'));
    for (int i = 0; inverted && i < SET_SIZE; i++)
        set[i] = ~set[i];
}

/* interval: "\{" number ["," [number]] "\}" */
static void parse_interval(Item *item)
{
    cursor += 2;
    bool has_least = isdigit(*cursor);
    int least = parse_number(), most = least;
    bool unbounded = accept(',') && !isdigit(*cursor);
    if (!unbounded && isdigit(*cursor))
        most = parse_number();
    if (!has_least || !accept_text("\\}") || most < least || most > MOST_REPEATS ||
        item->least != 1 || item->most != 1)
        fail("bad \\{ \\}");
    item->least = least;
    item->most = unbounded ? UNBOUNDED : most;
}

static void parse_sequence(void);

static void parse_group(void)
{
    int open = count, group = ++groups;
    if (group > REGEX_GROUPS)
        fail("too many groups");
    add(OPEN, group);
    parse_sequence();
    if (!accept_text("\\)"))
        fail("a \\( is never closed");
    items[open].span = count - open;
    add(CLOSE, group);
    items[count - 1].span = items[open].span;
    closed_groups |= 1 << group;
}

static void parse_escape(void)
{
    int c = *cursor;
    if (c == '\0')
        fail("the pattern ends with a backslash");
    cursor++;
    if (c == delimiter || !(c == '(' || c == '{' || (c >= '1' && c <= '9')))
        add(BYTE, c & 0377);
    else if (c == '(')
        parse_group();
    else if (c != '{' && (closed_groups & 1 << (c - '0')))
        add(BACK_REFERENCE, c - '0');
    else
        fail(c == '{' ? "there is nothing to repeat" : "no such group");
}

static bool at_end_of_sequence(void)
{
    return *cursor == '\0' || *cursor == delimiter || at_escape(')');
}

/* atom: any | "." | "$" | set | "\" any | "\(" sequence "\)" */
static void parse_atom(void)
{
    int c = *cursor++;
    if (c == '\\')
        parse_escape();
    else if (c == '[')
        parse_set();
    else if (c == '$' && at_end_of_sequence())
        add(END, 0);
    else
        add(c == '.' ? ANY_BYTE : BYTE, c & 0377);
}

/* sequence: ["^"] { atom { "*" | interval } } */
static void parse_sequence(void)
{
    if (delimiter != '^' && accept('^'))
        add(START, 0);
    while (!at_end_of_sequence()) {
        int atom = count;
        parse_atom();
        if (at_escape('{'))
            parse_interval(&items[atom]);
        while (delimiter != '*' && accept('*')) {
            items[atom].least = 0;
            items[atom].most = UNBOUNDED;
        }
    }
}

void parse_pattern(int closing)
{
    static int pattern_count;
    delimiter = closing;
    if (*cursor == '\0' || *cursor == delimiter) {
        if (!pattern)
            fail("there is no previous pattern");
        return;
    }
    free_items(items, count);
    items = NULL;
    count = groups = closed_groups = 0;
    parse_sequence();
    if (at_escape(')'))
        fail("a \\) has no \\(");
    add(DONE, 0);
    free_items(pattern, pattern_count);
    pattern = items;
    pattern_count = count;
    pattern_groups = groups;
    items = NULL;
    count = 0;
}
