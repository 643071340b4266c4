#include "sort.h"
#include <alloc.h>
#include <ctype.h>
#include <edition.h>
#include <stdlib.h>
#include <string.h>

/* In the order of OPTION_LETTERS. The Sixth Edition folds case unless it is told not to. */
#define OPTION_LETTERS (SIXTH ? "dfinrba" : "dfinrb")
enum { DICTIONARY = 1, FOLD = 2, PRINTING = 4, NUMERIC = 8, REVERSE = 16, SKIP_BLANKS = 32, UNFOLDED = 64 };

#define SELECTIVE (DICTIONARY | FOLD | PRINTING) /* not every byte counts as itself */

#define END_OF_LINE (-1)
#define IS_BLANK(c) ((c) == ' ' || (c) == '\t')

typedef struct {
    int fields; /* or END_OF_LINE */
    int characters;
    bool skip_blanks;
} Position;

typedef struct {
    Position start, end;
    int options;
} Key;

typedef struct {
    const char *next, *end;
} Span;

bool unique;
int field_separator;

static int global_options;
static Key *keys;
static int key_count;

static int option_bit(int letter)
{
    const char *letters = OPTION_LETTERS;
    const char *place = strchr(letters, letter);
    return place ? 1 << (place - letters) : 0;
}

bool set_option(int letter)
{
    if (key_count == 0) {
        global_options |= option_bit(letter);
    } else {
        keys[key_count - 1].options |= option_bit(letter);
        keys[key_count - 1].end.skip_blanks |= letter == 'b';
    }
    return option_bit(letter) != 0;
}

/* position: fields ['.' characters] letter* */
static bool read_position(const char *text, Key *key, Position *position)
{
    for (position->fields = 0; isdigit(*text); text++)
        position->fields = position->fields * 10 + (*text - '0');
    if (*text == '.') {
        for (text++; isdigit(*text); text++)
            position->characters = position->characters * 10 + (*text - '0');
    }
    for (; *text != '\0' && option_bit(*text) != 0; text++) {
        key->options |= option_bit(*text);
        position->skip_blanks = position->skip_blanks || *text == 'b';
    }
    return *text == '\0';
}

bool start_key(const char *position)
{
    keys = xresize(keys, key_count + 1, sizeof *keys);
    Key *key = memset(&keys[key_count++], 0, sizeof *key);
    key->end.fields = END_OF_LINE;
    return read_position(position, key, &key->start);
}

bool end_key(const char *position)
{
    if (key_count == 0)
        start_key("0");
    Key *key = &keys[key_count - 1];
    return read_position(position, key, &key->end);
}

void finish_keys(void)
{
    if (key_count == 0) {
        global_options &= ~SKIP_BLANKS; /* which is for fields only */
        if (SIXTH || (global_options & ~REVERSE) != 0)
            start_key("0");
    }
    for (int i = 0; i < key_count; i++) {
        Key *key = &keys[i];
        if (key->options == 0) {
            key->options = global_options;
            key->start.skip_blanks = key->end.skip_blanks = (global_options & SKIP_BLANKS) != 0;
        }
        if (!SEVENTH)
            key->start.skip_blanks = key->end.skip_blanks = (key->options & SKIP_BLANKS) != 0;
        if (SIXTH && !(key->options & UNFOLDED) && !unique) /* -u would lose lines by it */
            key->options |= FOLD;
    }
}

static const char *skip_blanks(const char *at)
{
    while (IS_BLANK(*at))
        at++;
    return at;
}

static const char *skip_field(const char *at)
{
    if (field_separator != 0) {
        while (*at != '\n' && *at++ != field_separator)
            continue;
        return at;
    }
    while (IS_BLANK(*at))
        at++;
    while (*at > ' ' || (*at != '\n' && !IS_BLANK(*at))) /* the first test settles most */
        at++;
    return at;
}

static const char *locate(const char *at, const Position *position)
{
    if (position->fields == END_OF_LINE)
        return memchr(at, '\n', (size_t)-1);
    for (int left = position->fields; left > 0; left--)
        at = skip_field(at);
    if (position->skip_blanks)
        at = skip_blanks(at);
    for (int left = position->characters; left > 0 && *at != '\n'; left--)
        at++;
    return at;
}

/* The next byte that counts, or -1. */
static int next_significant(Span *span, int options)
{
    while (span->next < span->end) {
        int c = *span->next++ & 0377;
        if ((options & DICTIONARY) && !isalnum(c) && !IS_BLANK(c))
            continue;
        if ((options & PRINTING) && !isprint(c))
            continue;
        /* The manual says otherwise, but the Seventh Edition folds to capitals. */
        return options & FOLD ? toupper(c) : c;
    }
    return -1;
}

static int compare_text(Span *a, Span *b, int options)
{
    for (;;) {
        int first = next_significant(a, options), second = next_significant(b, options);
        if (first != second || first < 0)
            return first - second;
    }
}

static size_t length_of(const Span *span)
{
    return span->next < span->end ? span->end - span->next : 0;
}

static int compare_spans(const Span *a, const Span *b)
{
    size_t first = length_of(a), second = length_of(b);
    int order = memcmp(a->next, b->next, first < second ? first : second);
    return order != 0 ? order : first < second ? -1 : first > second;
}

static bool accept(Span *span, int c)
{
    bool present = span->next < span->end && *span->next == c;
    span->next += present;
    return present;
}

static int count_digits(const Span *span)
{
    const char *at = span->next;
    while (at < span->end && isdigit(*at))
        at++;
    return at - span->next;
}

/* Compares digit by digit, so that a number may have any length. */
static int compare_magnitudes(Span *a, Span *b)
{
    int digits = count_digits(a), order = digits - count_digits(b);
    if (order != 0 || (order = memcmp(a->next, b->next, digits)) != 0)
        return order;
    a->next += digits;
    b->next += digits;
    int a_places = accept(a, '.') ? count_digits(a) : 0;
    int b_places = accept(b, '.') ? count_digits(b) : 0;
    for (int i = 0; order == 0 && (i < a_places || i < b_places); i++)
        order = (i < a_places ? a->next[i] : '0') - (i < b_places ? b->next[i] : '0');
    return order;
}

/* Passes over blanks, the sign and leading zeros. Returns whether the number is below zero. */
static bool start_number(Span *span)
{
    span->next = skip_blanks(span->next);
    bool minus = accept(span, '-');
    while (accept(span, '0'))
        continue;
    if (!minus)
        return false;
    Span number = *span, zero = {NULL, NULL};
    return compare_magnitudes(&number, &zero) != 0;
}

static int compare_numbers(Span *a, Span *b)
{
    bool a_negative = start_number(a), b_negative = start_number(b);
    if (a_negative != b_negative)
        return b_negative - a_negative;
    return a_negative ? compare_magnitudes(b, a) : compare_magnitudes(a, b);
}

static int compare_bytes(const char *a, const char *b)
{
    for (; *a == *b; b++) {
        if (*a++ == '\n')
            return 0;
    }
    if (*a == '\n' || *b == '\n')
        return *a == '\n' ? -1 : 1;
    return (*a & 0377) - (*b & 0377);
}

/* The Sixth Edition's usual comparison, so only bytes that differ are folded. */
static int compare_folded(const char *a, const char *b)
{
    for (;; a++, b++) {
        for (; *a == *b; b++) {
            if (*a++ == '\n')
                return 0;
        }
        if (*a == '\n' || *b == '\n')
            return *a == '\n' ? -1 : 1;
        int order = toupper(*a & 0377) - toupper(*b & 0377);
        if (order != 0)
            return order;
    }
}

static int compare_by_key(const char *a, const char *b, const Key *key)
{
    Span first, second;
    first.next = locate(a, &key->start);
    second.next = locate(b, &key->start);
    /* The commonest kind of key has no need to find its end first. */
    if (key->end.fields == END_OF_LINE && !(key->options & (DICTIONARY | PRINTING | NUMERIC)))
        return (key->options & FOLD ? compare_folded : compare_bytes)(first.next, second.next);
    first.end = locate(a, &key->end);
    second.end = locate(b, &key->end);
    if (key->options & NUMERIC)
        return compare_numbers(&first, &second);
    if (key->options & SELECTIVE)
        return compare_text(&first, &second, key->options);
    return compare_spans(&first, &second);
}

int compare_lines(const char *a, const char *b)
{
    const Key *key = keys;
    for (int left = key_count; left != 0; left--, key++) {
        int order = compare_by_key(a, b, key);
        if (order != 0)
            return key->options & REVERSE ? -order : order;
    }
    if (unique && key_count != 0)
        return 0;
    return !SIXTH && (global_options & REVERSE) ? compare_bytes(b, a) : compare_bytes(a, b);
}
