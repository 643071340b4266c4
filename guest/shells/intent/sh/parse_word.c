/* The grammar of words: section 10.6 of the guide. */
#include "parser.h"
#include "shell.h"

static void parse_plain(void);

static const char *end_of_normals(void)
{
    const char *end = at;
    while (!is_a(SPECIAL, *end))
        end++;
    return end;
}

static void copy_up_to(const char *end)
{
    text_append_bytes(&output, at, end - at);
    at = end;
}

static void string_up_to(const char *end, int kind)
{
    size_t node = open_node(kind);
    copy_up_to(end);
    close_string(node);
}

static bool at_quote(void)
{
    return *at == '\\' || *at == '{';
}

static bool at_name(void)
{
    return !is_a(SPECIAL, *at) || at_quote();
}

/* name: { normal | quote } */
static void parse_name(void)
{
    size_t node = open_node(VARIABLE);
    while (at_name()) {
        if (at_quote())
            copy_quote();
        else
            copy_up_to(end_of_normals());
    }
    close_string(node);
}

/* argument: plain { plain } */
static void parse_argument(void)
{
    size_t start = output.length;
    int pieces = 0;
    do {
        parse_plain();
        pieces++;
    } while (!is_a(ENDS_WORD, *at));
    if (pieces > 1)
        wrap_in_node(start, WORD);
}

/* modifier: "!" argument { argument } */
static void parse_modifier(void)
{
    size_t node = open_node(MODIFIER);
    skip_blanks();
    do {
        parse_argument();
        skip_blanks();
    } while (*at != '!' && *at != '}');
    close_node(node);
}

/* expansion: "$" normals | "${" [name] { modifier } "}" */
static void parse_expansion(void)
{
    if (!accept('{')) {
        if (is_a(SPECIAL, *at))
            unexpected();
        string_up_to(end_of_normals(), VARIABLE);
        return;
    }
    check_stack();
    size_t node = open_node(EXPANSION);
    skip_blanks();
    if (at_name())
        parse_name();
    skip_blanks();
    while (accept('!'))
        parse_modifier();
    expect('}');
    close_node(node);
}

/* plain: normals | quote | expansion */
static void parse_plain(void)
{
    if (!is_a(SPECIAL, *at)) {
        const char *end = end_of_normals();
        if (is_a(REPEAT_SIGN, *end) && end - at > 1)
            end--; /* the sign belongs to the last character alone */
        string_up_to(end, TEXT);
    } else if (at_quote()) {
        size_t node = open_node(TEXT);
        copy_quote();
        close_string(node);
    } else {
        expect('$');
        parse_expansion();
    }
}

/* set: "[" ["^" | "!"] ["]"] { normal | "\" any } "]" */
static void parse_set(void)
{
    size_t node = open_node(WILDCARD);
    emit(*at++);
    if (*at == '^' || *at == '!')
        emit(*at++);
    if (*at == ']')
        emit(*at++);
    while (*at != ']') {
        if (*at == '\\')
            emit(*at++);
        else if (is_a(SPECIAL, *at))
            unexpected();
        emit(take_inner());
    }
    emit(*at++);
    close_string(node);
}

static bool parse_piece(void);

/* alternatives: "&[" { piece } "]" */
static void parse_alternatives(void)
{
    check_stack();
    if (at[1] != '[')
        unexpected();
    string_up_to(at + 2, WILDCARD);
    while (*at != ']') {
        if (is_a(SPECIAL, *at)) {
            parse_piece();
            continue;
        }
        string_up_to(at + 1, TEXT);
        if (is_a(REPEAT_SIGN, *at))
            string_up_to(at + 1, WILDCARD);
    }
    string_up_to(at + 1, WILDCARD);
}

/* piece: (plain | "*" | "?" | set | alternatives) [repeat sign]
 * True if it makes its word a pattern. */
static bool parse_piece(void)
{
    bool wild = is_a(GLOB_SIGN, *at) != 0;
    if (!wild)
        parse_plain();
    else if (*at == '[')
        parse_set();
    else if (*at == '&')
        parse_alternatives();
    else
        string_up_to(at + 1, WILDCARD);
    if (!is_a(REPEAT_SIGN, *at))
        return wild;
    string_up_to(at + 1, WILDCARD);
    return true;
}

/* word: piece { piece } */
void parse_word(void)
{
    size_t start = output.length;
    int pieces = 0;
    bool wild = false;
    do {
        if (parse_piece())
            wild = true;
        pieces++;
    } while (!is_a(ENDS_WORD, *at));
    if (wild || pieces > 1)
        wrap_in_node(start, wild ? GLOB_WORD : WORD);
}
