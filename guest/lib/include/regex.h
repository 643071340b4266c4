/* Regular expressions, for grep, sed, ed and expr.
 *
 * An expression is a row of items, and only an item of fixed width can be repeated. Each
 * repetition therefore has one choice outstanding at most, which is kept in the item: matching
 * needs neither recursion nor memory.
 *
 * regex_compile reads ed's syntax. Another syntax needs only another caller of regex_add.
 */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <text.h>

#define REGEX_GROUPS 9

typedef enum {
    REGEX_CHAR,    /* the byte `value` */
    REGEX_ANY,     /* any byte */
    REGEX_SET,     /* a byte in `set` */
    REGEX_BACKREF, /* what group `value` matched */
    REGEX_OPEN,    /* group `value` starts; they count from 1 */
    REGEX_CLOSE,   /* group `value` ends */
    REGEX_AT_START,
    REGEX_AT_END,
    REGEX_ACCEPT, /* follows the last item */
} RegexKind;

typedef struct {
    RegexKind kind;
    int value;
    unsigned char *set; /* a bit for each byte value */
    bool repeated;
    const char *shortest, *tried; /* while matching: where the repetition may and does end */
    int least, most;              /* times that it is repeated; `most` is 0 if there is no limit */
} RegexItem;

/* A zeroed Regex holds no expression. */
typedef struct {
    RegexItem *items;
    int count;
    int groups;
} Regex;

/* Span 0 is the whole match; the others are the groups. */
typedef struct {
    const char *start[REGEX_GROUPS + 1];
    const char *end[REGEX_GROUPS + 1];
} RegexMatch;

/* Options of regex_compile. */
#define REGEX_NEWLINE_ESCAPE 1 /* \n is a newline */
#define REGEX_LOWER_IS_BOTH 2  /* a lower-case letter matches its capital too */
#define REGEX_PLAIN_RANGES 4   /* in a set, `-` is ordinary unless is_plain_range says otherwise */
#define REGEX_NO_GROUPS 8      /* \( and \) are parentheses */
#define REGEX_COUNTS 16        /* `+` is once or more; \{m\}, \{m,\} and \{m,n\} give the times */
#define REGEX_STRICT_STAR 32   /* `*` after \) is an error */

/* True if the two are both digits, small letters or capitals, and in order. */
bool is_plain_range(int first, int last);

/* Compiles `source` up to its end or, if `delimiter` is not 0, to an unescaped delimiter or
 * newline. Returns where it stopped, or NULL, with `regex` as it was, if the syntax is bad. */
const char *regex_compile(Regex *regex, const char *source, int delimiter, int options);
void regex_free(Regex *regex);

/* Finds the leftmost, longest match in [text, end) that begins at or after `from`. */
bool regex_search(Regex *regex, const char *text, const char *from, const char *end,
                  RegexMatch *match);
/* Tries for a match that begins exactly at `at`, somewhere in [text, end]. */
bool regex_match_at(Regex *regex, const char *text, const char *at, const char *end,
                    RegexMatch *match);
bool regex_matches(Regex *regex, Text *line);

/* Sets `result` to `line` with the first match, or every match, replaced. In the replacement
 * `&` is the match, \1 to \9 are its groups, and a backslash quotes anything else.
 * False if nothing matched. */
bool regex_substitute(Regex *regex, Text *line, const char *replacement, bool every, Text *result);

/* For front ends. The result of regex_add is valid until the next call. */
RegexItem *regex_add(Regex *regex, RegexKind kind, int value);
void regex_set_include(RegexItem *item, int first, int last);
void regex_set_invert(RegexItem *item);
/* Lets the last item match any number of times. False if it is not of a kind that can. */
bool regex_repeat(Regex *regex);
/* Ends the expression, which is then ready to match. */
void regex_finish(Regex *regex);
