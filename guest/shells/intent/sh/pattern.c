/* Compiling and matching patterns. */
#include <string.h>

#include "glob.h"

static const char *source;

/* Returns where the set that follows a `[` ends, or NULL if it does not; says if `c` is in it. */
static const char *scan_set(const char *set, int c, bool *has)
{
    bool inverted = *set == '^' || *set == '!';
    set += inverted;
    *has = inverted;
    do {
        set += *set == '\\';
        if (*set == '\0')
            return NULL;
        int low = *set++ & 0377, high = low;
        if (set[0] == '-' && set[1] != ']') {
            set += set[1] == '\\' ? 2 : 1;
            if (*set == '\0')
                return NULL;
            high = *set++ & 0377;
        }
        if (c >= low && c <= high)
            *has = !inverted;
    } while (*set != ']');
    return set + 1;
}

static void set_literal(Piece *piece, const char *end)
{
    char *text = allocate(end - source + 1), *to = text;
    while (source != end) {
        if (*source == '\\' && source + 1 != end)
            source++;
        *to++ = *source++;
    }
    piece->text = text;
    piece->width = to - text;
}

static const char *after_character(const char *c)
{
    return c + (c[0] == '\\' && c[1] != '\0' ? 2 : 1);
}

/* A run stops short of a character that has a repeat sign. */
static const char *end_of_run(void)
{
    const char *end = after_character(source);
    while (*end != '\0' && !is_a(GLOB_SIGN | REPEAT_SIGN, *end)) {
        const char *next = after_character(end);
        if (is_a(REPEAT_SIGN, *next))
            break;
        end = next;
    }
    return end;
}

static const char *closing_brace(void)
{
    int depth = 0;
    for (const char *c = source; *c != '\0'; c = after_character(c)) {
        depth += *c == '{';
        if (*c == '}' && --depth == 0)
            return c;
    }
    return NULL;
}

static Piece *compile_piece(bool in_choice);

static bool compile_choice(Piece *piece)
{
    const char *start = source;
    Piece **link = &piece->alternatives;
    check_stack();
    for (source += 2; *source != ']'; link = &(*link)->next) {
        if (*source == '\0') {
            source = start;
            return false;
        }
        *link = compile_piece(true);
    }
    source++;
    const Piece *only = piece->alternatives;
    piece->kind = CHOICE;
    if (only && !only->next && !only->optional && !only->repeated)
        *piece = *only;
    return true;
}

static void compile_repeat(Piece *piece)
{
    if (!is_a(REPEAT_SIGN, *source))
        return;
    int sign = *source++;
    piece->optional |= sign != '"';
    piece->repeated |= sign != '`';
    piece->lazy = *source == '`';
    source += piece->lazy;
}

static Piece *compile_piece(bool in_choice)
{
    Piece *piece = allocate(sizeof *piece);
    const char *end;
    bool ignored;
    piece->width = 1;
    if (*source == '?' || *source == '*') {
        piece->kind = ANY;
        piece->optional = piece->repeated = *source++ == '*';
    } else if (*source == '[' && (end = scan_set(source + 1, 0, &ignored)) != NULL) {
        piece->kind = SET;
        piece->text = source + 1;
        source = end;
    } else if (in_choice && *source == '{' && (end = closing_brace()) != NULL) {
        source++;
        set_literal(piece, end);
        source++;
    } else if (source[0] != '&' || source[1] != '[' || !compile_choice(piece)) {
        set_literal(piece, in_choice ? after_character(source) : end_of_run());
    }
    compile_repeat(piece);
    return piece;
}

Piece *compile_pattern(const char *text)
{
    Piece *first = NULL;
    source = text;
    for (Piece **link = &first; *source != '\0'; link = &(*link)->next)
        *link = compile_piece(false);
    return first;
}

/* What is left to match: a piece and those that follow it, or more occurrences of a choice. */
typedef struct Rest {
    const Piece *piece;
    const char *began;       /* the choice's last occurrence, or NULL */
    const struct Rest *then; /* what follows the choice */
    bool was_optional;       /* that occurrence, which then counts only if it is not empty */
} Rest;

static bool must_reach_end;

static const char *match_piece(const Piece *piece, const char *subject, const Rest *rest);
static const char *match_choice(const Piece *choice, const char *subject, bool optional,
                                const Rest *rest);

static const char *match_rest(const Rest *rest, const char *subject)
{
    const Piece *piece = rest->piece;
    if (!piece)
        return must_reach_end && *subject != '\0' ? NULL : subject;
    if (!rest->began) {
        Rest later = {piece->next, NULL, NULL, false};
        return match_piece(piece, subject, &later);
    }
    if (rest->was_optional && subject == rest->began)
        return NULL;
    if (piece->repeated)
        return match_choice(piece, subject, true, rest->then);
    return match_rest(rest->then, subject);
}

static const char *match_choice(const Piece *choice, const char *subject, bool optional,
                                const Rest *rest)
{
    Rest again = {choice, subject, rest, optional};
    const char *end = optional && choice->lazy ? match_rest(rest, subject) : NULL;
    for (const Piece *each = choice->alternatives; each && !end; each = each->next)
        end = match_piece(each, subject, &again);
    return !end && optional && !choice->lazy ? match_rest(rest, subject) : end;
}

static bool occurs(const Piece *piece, const char *subject)
{
    bool has = true;
    if (piece->kind == LITERAL)
        return strncmp(subject, piece->text, piece->width) == 0;
    if (piece->kind == SET)
        scan_set(piece->text, *subject & 0377, &has);
    return has && *subject != '\0';
}

/* The occurrences of anything but a choice are of one width, so they need no stack. */
static const char *match_piece(const Piece *piece, const char *subject, const Rest *rest)
{
    check_stack();
    if (piece->kind == CHOICE)
        return match_choice(piece, subject, piece->optional, rest);
    size_t width = piece->width;
    const char *nearest = piece->optional ? subject : subject + width, *furthest = subject;
    while (width != 0 && occurs(piece, furthest)) {
        furthest += width;
        if (!piece->repeated)
            break;
    }
    if (furthest == subject && nearest != subject)
        return NULL;
    for (;;) {
        const char *end = match_rest(rest, piece->lazy ? nearest : furthest);
        if (end || nearest == furthest)
            return end;
        if (piece->lazy)
            nearest += width;
        else
            furthest -= width;
    }
}

static const char *match(const Piece *pattern, const char *subject, bool whole)
{
    Rest all = {pattern, NULL, NULL, false};
    must_reach_end = whole;
    return match_rest(&all, subject);
}

bool matches_whole(const Piece *pattern, const char *subject)
{
    return match(pattern, subject, true) != NULL;
}

const char *match_start(const Piece *pattern, const char *subject)
{
    return match(pattern, subject, false);
}
