#include <ctype.h>
#include <string.h>
#include <strlist.h>

#include "shcvt.h"

#define OPERATORS ";&|^()<>"

typedef enum { PLAIN, SINGLE, FOR_ECHO } Manner;

Text out;
bool has_shifted;

static bool assigned[26];

static const char *end_of_operator(const char *start)
{
    if (strncmp(start, "<--", 3) == 0)
        return start + 3;
    return start + (start[1] == start[0] && strchr("&|>", *start) ? 2 : 1);
}

/* NULL if a quote is left open. */
static const char *end_of_word(const char *s)
{
    for (; *s != '\0' && !strchr(OPERATORS " \t", *s); s++) {
        if (*s == '\\' && s[1] != '\0') {
            s++;
        } else if (*s == '\'' || *s == '"') {
            for (int quote = *s++; *s != quote; s++) {
                if (*s == '\0')
                    return NULL;
                s += quote == '"' && s[0] == '\\' && s[1] == '"';
            }
        }
    }
    return s;
}

bool split_line(const char *line, Words *words)
{
    static StringList list;
    static Text word;
    strlist_free(&list);
    while (line += strspn(line, " \t"), *line != '\0') {
        const char *end = strchr(OPERATORS, *line) ? end_of_operator(line) : end_of_word(line);
        if (!end)
            return false;
        text_clear(&word);
        text_append_bytes(&word, line, end - line);
        strlist_add(&list, *line == '^' ? "|" : word.chars);
        line = end;
    }
    words->next = list.items;
    words->end = list.items + list.count;
    return true;
}

bool is_empty(const Words *words)
{
    return words->next == words->end;
}

bool at(const Words *words, const char *word)
{
    return !is_empty(words) && strcmp(*words->next, word) == 0;
}

bool accept(Words *words, const char *word)
{
    bool present = at(words, word);
    words->next += present;
    return present;
}

bool is_one_of(const char *word, const char *choices)
{
    size_t length = strlen(word);
    for (const char *found = choices; (found = strstr(found + 1, word)) != NULL;) {
        if (found[-1] == ' ' && found[length] == ' ')
            return true;
    }
    return false;
}

void emit(const char *s)
{
    text_append(&out, s);
}

void emit_comment(const char *text)
{
    emit(*text != '\0' ? ": '" : ":");
    for (const char *c = text; *c != '\0'; c++)
        text_printf(&out, *c == '\'' ? "'\\''" : "%c", *c);
    emit(*text != '\0' ? "'" : "");
}

static const char *name_of(int letter)
{
    static char plain[2];
    plain[0] = letter;
    if (letter == 'p' || letter == 's')
        return letter == 'p' ? "PATH" : "HOME";
    if (letter == 'r' || (letter == 'n' && !assigned['n' - 'a']))
        return letter == 'r' ? "?" : "#";
    return plain;
}

const char *assigned_name(int letter)
{
    if (letter == 'r')
        refuse("the status cannot be assigned");
    assigned[letter - 'a'] = true;
    return name_of(letter);
}

const char *emit_variable(const char *name)
{
    if (*name == '\0') {
        emit("\\$");
        return name;
    }
    if (islower(*name)) {
        if (!assigned[*name - 'a'] && strchr("twz", *name))
            warn("$t, $w and $z are not set");
        if (!assigned[*name - 'a'] && *name == 'n' && has_shifted)
            warn("shift changes $#, which it did not do to $n");
        const char *own = name_of(*name);
        bool would_run_on = isalpha(*own) && (isalnum(name[1]) || name[1] == '_');
        text_printf(&out, would_run_on ? "${%s}" : "$%s", own);
    } else if (isdigit(*name) || *name == '$' || *name == '*') {
        text_printf(&out, "$%c", *name);
    }
    return name + 1; /* any other character vanishes with the dollar */
}

static void emit_literal(int c, int quote)
{
    if (quote == '\'' && c == '\'')
        emit("'\\''");
    else if (quote == '"' ? strchr("\\$`\"", c) != NULL : !quote && !isalnum(c))
        text_printf(&out, c == '\n' ? "'\n'" : "\\%c", c);
    else
        text_add(&out, c);
}

/* `s` follows a backslash that echo would have seen. Returns the rest, or NULL after \c. */
static const char *emit_escape(const char *s, int quote)
{
    int c = '\\';
    if (*s == 'c')
        return NULL;
    if (*s == 'n' || (*s == '\\' && quote)) {
        c = *s++ == 'n' ? '\n' : '\\';
    } else if (*s == '0') {
        for (c = 0; *s >= '0' && *s <= '7'; s++)
            c = (c * 8 + (*s - '0')) & 0377;
    }
    if (c == '\0')
        warn("echo cannot write a NUL");
    else
        emit_literal(c, quote);
    return s;
}

/* `s` follows a backslash. */
static const char *emit_backslash(const char *s, int quote, Manner manner)
{
    bool quotes_next = *s != '\0' && (!quote || (quote == '"' && (*s == '$' || *s == '"')));
    int c = quotes_next ? *s++ : '\\';
    if (c == '\\' && manner == FOR_ECHO)
        return emit_escape(s, quote);
    emit_literal(c, quote);
    return s;
}

static bool convert_word(const char *s, Manner manner)
{
    int quote = 0;
    while (s && *s != '\0') {
        int c = *s++;
        if (c == '\\') {
            s = emit_backslash(s, quote, manner);
        } else if (c == '$' && quote != '\'' && !(quote && *s == '"')) {
            emit(manner == SINGLE && !quote ? "\"" : "");
            s = emit_variable(s);
            emit(manner == SINGLE && !quote ? "\"" : "");
        } else if (c == '`') {
            emit_literal(c, quote);
        } else {
            if (c == quote || (!quote && (c == '\'' || c == '"')))
                quote ^= c;
            text_add(&out, c);
        }
    }
    if (quote)
        text_add(&out, quote);
    return !s;
}

void emit_word(const char *word)
{
    convert_word(word, PLAIN);
}

void emit_single_word(const char *word)
{
    convert_word(word, SINGLE);
}

bool emit_echo_word(const char *word)
{
    return convert_word(word, FOR_ECHO);
}

void emit_words(Words *words)
{
    for (bool after_arrow = false; !is_empty(words); words->next++) {
        const char *word = *words->next;
        if (strcmp(word, "<--") == 0)
            continue; /* Bourne's shell leaves the standard input alone */
        emit(after_arrow ? "" : " ");
        emit_word(word);
        after_arrow = *word == '<' || *word == '>';
    }
}
