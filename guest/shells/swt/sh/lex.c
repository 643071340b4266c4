/* The tokens of a net. A word is a pipe connection or a redirector if it holds an unquoted | or >.
 */
#include "net.h"
#include "session.h"
#include <ctype.h>

#define NOT_A_NUMBER (-1)

Token token;
static const char *whole_net, *cursor;
static Text word;

_Noreturn void syntax_error(const char *message)
{
    fail_at(whole_net, cursor, message);
}

/* Nothing at all is 0, which asks for the default. */
static int number_in(const char *s)
{
    return s[strspn(s, "0123456789")] == '\0' ? to_int(s) : NOT_A_NUMBER;
}

static int port_in(const char *s, const char *complaint)
{
    int port = number_in(s);
    if (port == NOT_A_NUMBER)
        syntax_error(complaint);
    return port;
}

static bool is_label(const char *s)
{
    if (*s != '\0' && !isalpha(*s))
        return false;
    while (isalnum(*s) || *s == '_')
        s++;
    return *s == '\0';
}

/* [port] | [node] [.port] */
static void read_pipe(Link *link, const char *before, char *after)
{
    char *dot = strchr(after, '.');
    link->kind = LINK_PIPE;
    link->out_port = port_in(before, "non-numeric output port");
    if (dot)
        *dot = '\0';
    if (is_label(after) ? *after != '\0' : equal(after, "$"))
        link->name = after;
    else
        link->reader = port_in(after, "illegal destination node spec");
    if (dot)
        link->in_port = port_in(dot + 1, "non-numeric destination input port");
}

/* file>[port]   [port]>file   [port]>>file   >>[port] */
static void read_redirector(Link *link, const char *before, const char *after)
{
    bool doubled = *after == '>';
    after += doubled;
    if (number_in(before) == NOT_A_NUMBER) {
        if (doubled)
            syntax_error("pathname not allowed on CMDSRC redirector");
        link->kind = LINK_FROM;
        link->name = before;
        link->in_port = port_in(after, "non-numeric input port");
    } else if (doubled && *before == '\0' && number_in(after) != NOT_A_NUMBER) {
        link->kind = LINK_SOURCE;
        link->in_port = number_in(after);
    } else {
        if (*after == '\0')
            syntax_error("missing pathname in redirector");
        link->kind = doubled ? LINK_APPEND : LINK_TOWARD;
        link->name = after;
        link->out_port = number_in(before);
    }
}

static void add_quoted(void)
{
    const char *closing = strchr(cursor + 1, *cursor);
    if (!closing) {
        cursor += strlen(cursor);
        syntax_error("missing quote");
    }
    text_append_bytes(&word, cursor + 1, closing - cursor - 1);
    cursor = closing + 1;
}

static void add_compound(void)
{
    const char *closing = closing_brace(cursor);
    if (*cursor == '}' || *closing == '\0')
        syntax_error(*cursor == '}' ? "unpaired right brace" : "unpaired left brace");
    Compound *compound = net_alloc(sizeof *compound);
    compound->next = level->compounds;
    compound->number = compound->next ? compound->next->number + 1 : 1;
    compound->text = net_copy(cursor + 1, closing - cursor - 1);
    snprintf(compound->name, sizeof compound->name, COMPOUND_NAME, compound->number);
    level->compounds = compound;
    text_append(&word, compound->name);
    cursor = closing + 1;
}

/* Gathers a word, and returns where its connector is, or -1. */
static int gather(bool labelled)
{
    int connector = -1, funnels = 0;
    for (text_clear(&word);;) {
        const char *start = cursor, *s = start;
        while (!(character_class[*s & 0377] & (QUOTES | BRACES | BLANKS | CONNECTORS)))
            s++;
        text_append_bytes(&word, start, s - start);
        cursor = s;
        if (*s == '\0' || *s == ',' || is_blank(*s))
            return connector;
        if (*s == '{' || *s == '}') {
            add_compound();
        } else if (*s == '"' || *s == '\'') {
            add_quoted();
        } else {
            if (labelled || (connector >= 0 && (*s == '|' || funnels != 1)))
                syntax_error(*s == '|' ? "whitespace required around pipe connector"
                                       : "whitespace required around i/o redirector");
            if (connector < 0)
                connector = word.length;
            funnels += *s == '>';
            text_add(&word, *cursor++);
        }
    }
}

static void read_word(void)
{
    bool labelled = *cursor == ':';
    int connector = gather(labelled);
    token.text = net_copy(word.chars, word.length);
    token.kind = connector >= 0 ? TOKEN_LINK : labelled ? TOKEN_LABEL : TOKEN_WORD;
    if (labelled && !is_label(token.text + 1))
        syntax_error("non-alphanumeric label");
    if (connector >= 0) {
        char *parts = net_copy(word.chars, word.length);
        token.link = net_alloc(sizeof *token.link);
        parts[connector] = '\0';
        if (token.text[connector] == '|')
            read_pipe(token.link, parts, parts + connector + 1);
        else
            read_redirector(token.link, parts, parts + connector + 1);
    }
}

void next_token(void)
{
    cursor = skip_blanks(cursor);
    if (*cursor == '\0') {
        token.kind = TOKEN_END;
        token.text = "";
    } else if (*cursor == ',') {
        token.kind = TOKEN_COMMA;
        token.text = ",";
        cursor++;
    } else {
        read_word();
    }
    if (tracing & TRACE_SYMBOL)
        trace_token();
}

void start_tokens(const char *net)
{
    if (word.capacity > 1024)
        text_free(&word);
    whole_net = cursor = net;
    next_token();
}
