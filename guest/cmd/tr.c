/* tr [-cds] [from [to]]
 * The Seventh Edition writes a range as a-z. The older ones write [a-z], and [x*N] for a repeat. */
#include <ctype.h>
#include <edition.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>

#define BYTE_VALUES 256

static bool bracketed; /* the sets are in the older form */
static unsigned char translation[BYTE_VALUES]; /* 0 deletes */
static bool squeezed[BYTE_VALUES];

static int take_character(const char **set)
{
    const char *at = *set;
    int c = *at++;
    if (c == '\\' && *at != '\0') {
        int digits = strspn(at, "01234567");
        c = digits == 0 ? *at++ : 0;
        for (int i = 0; i < digits && i < 3; i++)
            c = c * 8 + (*at++ - '0');
    }
    *set = at;
    return c & 0377;
}

/* Spells out ranges and escapes. A range that runs backwards is three ordinary characters. */
static void expand_bare(const char *set, Text *members)
{
    while (*set != '\0') {
        int first = take_character(&set), last = first;
        if (set[0] == '-' && set[1] != '\0') {
            const char *rest = set + 1;
            int end = take_character(&rest);
            if (end >= first) {
                last = end;
                set = rest;
            }
        }
        for (int c = first; c <= last; c++)
            text_add(members, c);
    }
}

static _Noreturn void bad_string(void)
{
    quit(SIXTH ? 1 : 2, PWB ? 0 : 1, "Bad string");
}

/* bracket: '[' character ('-' character | '*' [count]) ']', from after the '['. Returns what follows. */
static const char *expand_bracket(const char *set, Text *members)
{
    int first = *set != '\0' ? take_character(&set) : 0;
    if (set[0] == '-' && set[1] != '\0') {
        set++;
        int last = take_character(&set);
        if (last < first)
            bad_string();
        for (int c = first; c <= last; c++)
            text_add(members, c);
    } else if (*set++ == '*') {
        char *end = (char *)set;
        long count = isdigit(*set) ? strtol(set, &end, *set == '0' ? 8 : 10) : 0;
        for (count = count <= 0 || count > BYTE_VALUES ? BYTE_VALUES : count; count > 0; count--)
            text_add(members, first);
        set = end;
    } else {
        bad_string();
    }
    if (*set != ']')
        bad_string();
    return set + 1;
}

static void expand(const char *set, Text *members)
{
    text_set(members, "");
    if (SEVENTH || !bracketed) {
        expand_bare(set, members);
        return;
    }
    while (*set != '\0') {
        if (*set == '[')
            set = expand_bracket(set + 1, members);
        else
            text_add(members, take_character(&set));
    }
}

/* Nobody wrote a-z or \1-\37 to mean three characters, so those stay ranges in every edition. */
static bool has_bare_range(const char *set)
{
    for (const char *dash = set; *dash != '\0' && (dash = strchr(dash + 1, '-')) != NULL;) {
        if (is_plain_range(dash[-1], dash[1]) || (isdigit(dash[-1]) && dash[1] == '\\' && isdigit(dash[2])))
            return true;
    }
    return false;
}

static void complement(Text *members)
{
    Text others = {0};
    for (int c = 1; c < BYTE_VALUES; c++) {
        if (!memchr(members->chars, c, members->length))
            text_add(&others, c);
    }
    text_free(members);
    *members = others;
}

static void fill_tables(const Text *from, const Text *to, bool delete, bool squeeze)
{
    for (int c = 0; c < BYTE_VALUES; c++)
        translation[c] = c;
    for (size_t i = 0; i < from->length; i++) {
        unsigned char *entry = &translation[from->chars[i] & 0377];
        if (delete)
            *entry = 0;
        else if (i < to->length || (to->length != 0 && !bracketed))
            *entry = to->chars[i < to->length ? i : to->length - 1];
    }
    for (size_t i = 0; squeeze && i < to->length; i++)
        squeezed[to->chars[i] & 0377] = true;
    for (size_t i = to->length; squeeze && i < from->length; i++)
        squeezed[translation[from->chars[i] & 0377]] = true;
}

int main(int argc, char **argv)
{
    static Text options, from, to;
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++) {
        if (argv[i][1 + strspn(argv[i] + 1, "cds")] != '\0')
            break;
        text_append(&options, argv[i]);
    }
    const char *letters = text_string(&options);
    const char *first = i < argc ? argv[i] : "", *second = i + 1 < argc ? argv[i + 1] : "";
    bracketed = !SEVENTH && (strchr(first, '[') || strchr(second, '[') ||
                             !(has_bare_range(first) || has_bare_range(second)));
    expand(first, &from);
    expand(second, &to);
    if (strchr(letters, 'c'))
        complement(&from);
    fill_tables(&from, &to, strchr(letters, 'd') != NULL, strchr(letters, 's') != NULL);

    for (int c, previous = 0; (c = getchar()) != EOF;) {
        c = translation[c];
        if (c != 0 && (c != previous || !squeezed[c])) {
            putc(c, stdout);
            previous = c;
        }
    }
    return 0;
}
