/* tr [-cds] [from [to]] */
#include <stdio.h>
#include <string.h>
#include <text.h>

#define BYTE_VALUES 256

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
static void expand(const char *set, Text *members)
{
    text_set(members, "");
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
        else if (to->length != 0)
            *entry = to->chars[i < to->length ? i : to->length - 1];
    }
    const Text *repeats = to->length != 0 ? to : from;
    for (size_t i = 0; squeeze && i < repeats->length; i++)
        squeezed[repeats->chars[i] & 0377] = true;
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
    expand(i < argc ? argv[i] : "", &from);
    expand(i + 1 < argc ? argv[i + 1] : "", &to);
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
