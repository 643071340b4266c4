/* Words and operators.
 *
 * A word's extent is settled by quotes alone, before any substitution in it is looked at. That is
 * why a blank inside ${name-word} must be quoted, and why quotes do not nest in "`command`".
 */
#include <ctype.h>

#include "syntax.h"

#define NOTHING (-1)

Token token;

/* The character that ended the last token, if it is part of the next. */
static int lookahead;

void lex_start(void)
{
    lookahead = NOTHING;
    unread_documents = NULL;
}

void add_marked(Text *text, int c)
{
    if (c & ESCAPED)
        text_add(text, '\\');
    text_add(text, c & 0377);
}

/* Takes all the characters up to one of the given classes at a stroke. */
static void take_run(int stoppers)
{
    const char *start = source->next, *end = start;
    if (start == source->end)
        return;
    while (!has_class(*end, stoppers))
        end++;
    source->next = end;
    if (end != start)
        text_append_bytes(&token.text, start, end - start);
}

static void read_single_quoted(void)
{
    text_add(&token.text, '"');
    for (int c; (c = read_char()) != 0 && c != '\'';) {
        add_marked(&token.text, has_class(c, ENDS_LITERAL) ? c | ESCAPED : c);
        take_run(ENDS_WORD | OPENS_QUOTE | ENDS_LITERAL);
    }
    text_add(&token.text, '"');
}

/* The end of the input closes a quote silently. */
static void read_quoted(int quote)
{
    text_add(&token.text, quote);
    for (int c; (c = read_escaped(quote)) != 0 && c != quote;) {
        add_marked(&token.text, c);
        take_run(ENDS_WORD | OPENS_QUOTE);
    }
    text_add(&token.text, quote);
}

static bool ends_word(int c)
{
    return c < ESCAPED && has_class(c, ENDS_WORD);
}

/* Returns the character after the word. */
static int read_word(int c)
{
    text_clear(&token.text);
    token.plain = true;
    do {
        if (c == '\'')
            read_single_quoted();
        else if (c == '"' || c == '`')
            read_quoted(c);
        else
            add_marked(&token.text, c);
        if (c >= ESCAPED || (c != '}' && has_class(c, OPENS_QUOTE | ENDS_LITERAL | WILDCARD)))
            token.plain = false;
        take_run(ENDS_WORD | OPENS_QUOTE | ENDS_LITERAL | WILDCARD);
    } while (!ends_word(c = read_escaped(0)));
    return c;
}

static bool accept(int c)
{
    if (lookahead == NOTHING)
        lookahead = read_escaped(0);
    if (lookahead != c)
        return false;
    lookahead = NOTHING;
    return true;
}

static void read_operator(int c)
{
    if ((c == '\n' || c == END_OF_INPUT) && unread_documents)
        read_documents();
    token.kind = c;
    if ((c == ';' || c == '&' || c == '|' || c == '<' || c == '>') && accept(c))
        token.kind |= DOUBLED;
    if (token.kind == '<' || token.kind == '>')
        token.modified = accept('&');
    else if (token.kind == DOCUMENT)
        token.modified = accept('-');
    if (token.kind == '<' && !token.modified)
        accept('>'); /* the original takes <> for < */
}

void advance(void)
{
    int c = lookahead;
    lookahead = NOTHING;
    while (c == NOTHING || c == ' ' || c == '\t')
        c = read_escaped(0);
    token.fd = -1;
    if (!ends_word(c)) {
        c = read_word(c);
        if ((c != '<' && c != '>') || token.text.length != 1 || !isdigit(token.text.chars[0])) {
            token.kind = WORD;
            lookahead = c;
            return;
        }
        token.fd = token.text.chars[0] - '0';
    }
    read_operator(c);
}

static const char *token_name(void)
{
    static char operator[3];
    if (token.kind == WORD)
        return token.text.chars;
    if (token.kind == END_OF_INPUT)
        return "end of file";
    if (token.kind == '\n')
        return "newline";
    operator[0] = token.kind & 0377;
    operator[1] = token.kind & DOUBLED ? operator[0] : '\0';
    return operator;
}

_Noreturn void syntax_error(void)
{
    say_who();
    say("syntax error");
    if (!interactive) {
        say(" at line ");
        say_number(line_number());
    }
    say(": `");
    say(token_name());
    say_line("' unexpected");
    abandon(STATUS_SYNTAX);
}
