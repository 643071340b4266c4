/* The bottom of the parser: blanks, comments and quotes on one side, nodes on the other. */
#include <string.h>

#include "parser.h"
#include "shell.h"

#define LARGEST_NODE 32767

const char *at;
Text output;

static Input *input;

void start_scanning(Input *from)
{
    static const Code fresh = {.holds = 1};
    input = from;
    at = from->at;
    output.length = 0;
    text_reserve(&output, 100);
    text_append_bytes(&output, (const char *)&fresh, sizeof fresh);
}

Code *finish_scanning(void)
{
    size_t length = output.length;
    Code *code = (Code *)text_take(&output);
    code->end = (Node)code + length;
    input->at = at;
    return code;
}

static _Noreturn void syntax_error(const char *what)
{
    if (input->name)
        fail("parse", "%s, line %d: %s", input->name, input->line, what);
    fail("parse", "%s", what);
}

_Noreturn void unexpected(void)
{
    static char what[] = "unexpected x";
    what[sizeof what - 2] = *at;
    if (*at == '\0')
        syntax_error("unexpected end of text");
    if (*at == '\n')
        syntax_error("unexpected end of line");
    syntax_error(*at == ' ' || *at == '\t' ? "unexpected blank" : what);
}

bool accept(int c)
{
    if (*at != c)
        return false;
    at++;
    return true;
}

void expect(int c)
{
    if (!accept(c))
        unexpected();
}

int take_inner(void)
{
    int c = *at;
    if (c == '\0')
        unexpected();
    at++;
    if (c == '\n') {
        input->line++;
        if (*at == '\0' && input->refill) {
            input->refill(input, true);
            at = input->at;
        }
    }
    return c;
}

static void copy_braces(void)
{
    int first_line = input->line;
    for (int depth = 1;;) {
        const char *end = at;
        while (!is_a(STOPS_QUOTE, *end))
            end++;
        text_append_bytes(&output, at, end - at);
        at = end;
        if (*end == '\0') {
            input->line = first_line;
            syntax_error("a { is never closed");
        }
        int c = take_inner();
        if (c == '{')
            depth++;
        if (c == '}' && --depth == 0)
            return;
        emit(c);
        if (c == '\\')
            emit(take_inner());
    }
}

void copy_quote(void)
{
    if (*at++ == '{')
        copy_braces();
    else
        emit(take_inner());
}

static void skip_comment(void)
{
    size_t length = output.length;
    for (;;) {
        while (!is_a(STOPS_QUOTE, *at))
            at++;
        if (is_a(ENDS_WORD, *at))
            break;
        copy_quote();
    }
    output.length = length;
}

/* blanks: { blank | comment | "~" { blank | comment } newline } */
void skip_blanks(void)
{
    bool continued = false;
    for (;;) {
        int c = *at;
        if (c == ' ' || c == '\t') {
            at++;
        } else if (c == '#') {
            skip_comment();
        } else if (continued) {
            if (c != '\n')
                syntax_error("a ~ must end its line");
            take_inner();
            continued = false;
        } else if (c == '~') {
            at++;
            continued = true;
        } else {
            return;
        }
    }
}

size_t open_node(int kind)
{
    size_t node = output.length;
    text_reserve(&output, NODE_HEADER);
    output.chars[node] = kind;
    output.length += NODE_HEADER;
    return node;
}

void close_node(size_t node)
{
    size_t length = output.length - node;
    if (length > LARGEST_NODE)
        out_of_memory();
    char *header = output.chars + node;
    header[1] = length & 0377;
    header[2] = length >> 8;
}

void close_string(size_t node)
{
    emit('\0');
    close_node(node);
}

void wrap_in_node(size_t start, int kind)
{
    size_t length = open_node(kind) - start;
    char *header = output.chars + start;
    memmove(header + NODE_HEADER, header, length);
    *header = kind;
    close_node(start);
}
