/* Turns text into a SEQUENCE of commands. Each function leaves what it has parsed held, and
 * returns false at a syntax error. */
#include "shell.h"
#include <ctype.h>
#include <string.h>

static const char *at, *line_end;
static bool in_entry_line;

/* The end of the line reads as its NL. */
static int peek(void)
{
    return at < line_end ? *at & 0377 : '\n';
}

static bool is_punctuation(int c)
{
    switch (c) {
    case ' ': case '\t': case '\n': case ';': case '"': case '`': case '\'':
    case '(': case ')': case '[': case ']': case '{': case '}':
        return true;
    default:
        return false;
    }
}

static bool starts_element(int c)
{
    return c == '(' || c == '{' || c == '`' || !is_punctuation(c);
}

/* comment = '"' { character } [ '"' ] */
static void skip_comment(void)
{
    for (at++; at < line_end && *at != ';'; at++) {
        if (*at == '"') {
            at++;
            return;
        }
        if (*at == '%' && at + 1 < line_end)
            at++;
    }
}

static void skip_blanks(void)
{
    for (int c; (c = peek()) == ' ' || c == '\t' || c == '"';) {
        if (c == '"')
            skip_comment();
        else
            at++;
    }
}

/* label = letter { letter | digit | "_" } ":" */
static bool skip_label(void)
{
    const char *start = at;
    if (isalpha(peek())) {
        while (isalnum(peek()) || peek() == '_')
            at++;
        if (peek() == ':') {
            at++;
            return true;
        }
    }
    at = start;
    return false;
}

/* Holds the text from `from` to `at`, less the escapes that are not in an inner literal. */
static void hold_unescaped(const char *from, size_t escapes)
{
    if (escapes == 0) {
        new_string(from, at - from);
        return;
    }
    char *to = new_string(NULL, at - from - escapes)->chars;
    for (unsigned inner = 0; from < at; *to++ = *from++) {
        if (*from != '%')
            inner += (*from == '`') - (*from == '\'');
        else if (inner != 0)
            *to++ = *from++;
        else
            from++;
    }
}

static bool string(void)
{
    const char *start = at;
    size_t escapes = 0;
    for (; !is_punctuation(peek()); at++) {
        if (*at == '%') {
            if (++at == line_end)
                return false;
            escapes++;
        }
    }
    hold_unescaped(start, escapes);
    return true;
}

/* literal = "`" { character | literal } "'" */
static bool literal(void)
{
    const char *start = ++at;
    size_t escapes = 0;
    for (unsigned inner = 0; at < line_end; at++) {
        if (*at == '%') {
            escapes += inner == 0;
            at++;
        } else if (*at == '`') {
            inner++;
        } else if (*at == '\'' && inner-- == 0) {
            hold_unescaped(start, escapes);
            at++;
            return true;
        }
    }
    return false;
}

static bool elements(Kind kind);

/* list = "(" { element } ")"    bracketed = "{" command "}"    interjected = "[" command "]" */
static bool enclosed(Kind kind, int closer)
{
    check_stack();
    at++;
    if (!elements(kind) || peek() != closer)
        return false;
    at++;
    return true;
}

/* element = string | literal | list | bracketed */
static bool element(void)
{
    int first = peek();
    bool is_whole = first == '('   ? enclosed(LIST, ')')
                    : first == '{' ? enclosed(COMMAND, '}')
                    : first == '`' ? literal()
                                   : string();
    return is_whole && (!starts_element(peek()) || (in_entry_line && first == '(' && peek() == '.'));
}

/* command = { label } [ name { element } ], or the inside of a list */
static bool elements(Kind kind)
{
    size_t height = held_count;
    bool wants_name = kind != LIST;
    for (skip_blanks(); peek() == '[' || starts_element(peek()); skip_blanks()) {
        if (peek() == '[') {
            if (!enclosed(INTERJECTION, ']'))
                return false;
        } else if (!wants_name || !skip_label()) {
            if ((wants_name && peek() == '(') || !element())
                return false;
            wants_name = false;
        }
    }
    gather(kind, height);
    return true;
}

/* sequence = command { ";" command } NL */
static bool sequence(void)
{
    for (; elements(COMMAND); at++) {
        if (peek() != ';')
            return at == line_end;
    }
    return false;
}

static Value *parse_lines(const Value *text)
{
    const char *end = text->chars + text->length;
    size_t height = held_count;
    for (at = text->chars; at < end; at = line_end + 1) {
        size_t line_height = held_count;
        Scan scan = {0};
        line_end = memchr(at, '\n', end - at) ? at : end;
        while (line_end < end && !ends_line(&scan, *line_end))
            line_end++;
        if (!sequence()) {
            release_to(line_height);
            new_value(BAD_LINE, 0);
            break;
        }
    }
    return gather(SEQUENCE, height);
}

Value *parse(const Value *text)
{
    in_entry_line = false;
    return parse_lines(text);
}

Value *parse_entry_line(const Value *text)
{
    in_entry_line = true;
    return parse_lines(text);
}
