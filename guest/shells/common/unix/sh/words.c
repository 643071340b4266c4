/* Cuts a line into words and operators. */
#include <fdio.h>
#include <pattern.h>
#include <script.h>
#include <shell.h>
#include <text.h>

#define MOST_CHARACTERS 990

Token tokens[MOST_WORDS + 1];

static Text line;       /* the words, each with its NUL */
static int characters;  /* in it, not counting the marks of quoting */
static const char *fault;

static void add(int c, bool quoted)
{
    if (++characters > MOST_CHARACTERS) {
        fault = "Too many characters";
        return;
    }
    if (quoted || c == PATTERN_QUOTE)
        text_add(&line, PATTERN_QUOTE);
    text_add(&line, c);
}

static bool is_escaped_in(int quote, int c)
{
    return c == '$' || (c == '"' && quote == '"');
}

/* Quotes end on their line. One that comes from a value may be closed by that value. */
static void quoted_text(int quote)
{
    bool substitutes = quote == '"' ? DOUBLE_QUOTES_SUBSTITUTE : SINGLE_QUOTES_SUBSTITUTE;
    bool keeps_values = substitutes && !in_value;
    for (;;) {
        int c = keeps_values ? substituted_char('$') : plain_char();
        if (!(keeps_values && in_value)) {
            if (c == quote)
                return;
            if (c == '\n' || c < 0) {
                unread_char(c);
                fault = "syntax error";
                return;
            }
            if (c == '\\' && substitutes) {
                int escaped = plain_char();
                if (is_escaped_in(quote, escaped))
                    c = escaped;
                else
                    unread_char(escaped);
            }
        }
        add(c, true);
    }
}

static bool is_operator(int c)
{
    return c < 0 || (c < '0' ? c == '\n' || c == '&' || c == '(' || c == ')'
                             : c == ';' || c == '<' || c == '>' || c == '^' || c == '|');
}

/* `&&` and `||`, for the shell that has them. */
static int long_operator(int c)
{
    if (!HAS_AND_OR || (c != '&' && c != '|'))
        return c;
    int second = substituted_char('$');
    if (second != c) {
        unread_char(second);
        return c;
    }
    add(c, false);
    return c == '&' ? AND_IF : OR_IF;
}

/* Adds the next token's text to the line, and returns its operator or 0. */
static int next_token(void)
{
    for (bool started = false;;) {
        int c = substituted_char('$');
        bool escaped = c == '\\' && (BACKSLASH_ACTS_IN_VALUES || !in_value);
        if (escaped && ((c = plain_char()) == '\n' || c < 0)) {
            c = c < 0 ? c : ' ';
            escaped = false;
        }
        if (escaped) {
            add(c, true);
        } else if (c == ' ' || c == '\t') {
            if (started)
                return 0;
            continue;
        } else if (c == '"' || c == '\'') {
            quoted_text(c);
        } else if (!is_operator(c)) {
            add(c, false);
        } else if (started) {
            unread_char(c);
            return 0;
        } else {
            add(c, false);
            return long_operator(c);
        }
        started = true;
    }
}

LineResult read_line(void)
{
    size_t starts[MOST_WORDS + 1];
    int count = 0, operator;
    start_line();
    text_clear(&line);
    characters = 0;
    fault = NULL;
    do {
        size_t start = line.length;
        if ((operator = next_token()) < 0) /* a last line without its newline is not run */
            return operator == SCRIPT_END ? LINE_END_OF_INPUT : LINE_INTERRUPTED;
        add('\0', false);
        if (count <= MOST_WORDS) {
            starts[count] = start;
            tokens[count++].operator = operator;
        } else if (!fault) {
            fault = "Too many args";
        }
    } while (operator != '\n');
    if (fault) {
        fail("%s", fault);
        return LINE_FAULTY;
    }
    while (--count >= 0)
        tokens[count].text = line.chars + starts[count];
    return LINE_READ;
}

void show_line(void)
{
    static Text shown;
    text_clear(&shown);
    const Token *token = tokens;
    do {
        text_add(&shown, ' ');
        text_append(&shown, token->text);
    } while (token++->operator != '\n');
    write_string(2, pattern_unquote(shown.chars));
}
