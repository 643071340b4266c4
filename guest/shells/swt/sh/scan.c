/* Finding metacharacters in a line, outside its quotes. */
#include "shell.h"

int character_class[256];

static void classify(const char *characters, int class)
{
    for (; *characters != '\0'; characters++)
        character_class[(int)*characters] = class;
}

void prepare_scanner(void)
{
    classify("'\"", QUOTES);
    classify("{}", BRACES);
    classify("[]", BRACKETS);
    classify("()", PARENS);
    classify(";", SEMICOLON);
    classify("#", COMMENT);
    classify(" \t", BLANKS);
    classify(",|>", CONNECTORS);
    character_class[0] = ~0;
}

const char *find_unquoted(const char *s, int classes)
{
    for (classes |= QUOTES;; s++) {
        while (!(character_class[*s & 0377] & classes))
            s++;
        if (*s != '"' && *s != '\'')
            return s;
        const char *closing = strchr(s + 1, *s);
        if (!closing)
            return s + strlen(s);
        s = closing;
    }
}

const char *closing_brace(const char *open)
{
    for (int depth = 0;; open = find_unquoted(open + 1, BRACES)) {
        depth += *open == '{' ? 1 : -1;
        if (depth == 0 || *open == '\0')
            return open;
    }
}

const char *find_outside_braces(const char *s, int classes)
{
    while (*(s = find_unquoted(s, classes | BRACES)) == '{') {
        if (*(s = closing_brace(s)) != '\0')
            s++;
    }
    return s;
}

const char *find_net_end(const char *s)
{
    for (int depth = 0;; s++) {
        s = find_outside_braces(s, SEMICOLON | BRACKETS);
        if (*s == '\0' || (*s == ';' && depth == 0))
            return s;
        depth += (*s == '[') - (*s == ']');
    }
}
