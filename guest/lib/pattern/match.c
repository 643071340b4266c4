/* Matching one string against a file-name pattern. */
#include <pattern.h>
#include <string.h>

void pattern_add_quoted(Text *pattern, int c)
{
    if (strchr("\\*?[]-", c))
        text_add(pattern, PATTERN_QUOTE);
    text_add(pattern, c);
}

/* Takes one character, quoted or not. */
static int take_literal(const char **pattern)
{
    const char *at = *pattern;
    if (*at == PATTERN_QUOTE && at[1] != '\0')
        at++;
    *pattern = at + 1;
    return *at & 0377;
}

char *pattern_unquote(char *pattern)
{
    char *out = pattern;
    for (const char *in = pattern; *in != '\0';)
        *out++ = take_literal(&in);
    *out = '\0';
    return pattern;
}

bool pattern_has_wildcards(const char *pattern)
{
    for (; *pattern != '\0'; take_literal(&pattern)) {
        if (*pattern == '*' || *pattern == '?' || *pattern == '[')
            return true;
    }
    return false;
}

/* Returns what follows the `]` if c is in the class, else NULL. */
static const char *match_class(const char *class, int c)
{
    bool found = false;
    while (*class != ']') {
        if (*class == '\0')
            return NULL;
        if (*class == PATTERN_QUOTE && class[1] != '\0')
            class++;
        int first = *class++ & 0377, last = first;
        if (class[0] == '-' && class[1] != ']' && class[1] != '\0') {
            class += class[1] == PATTERN_QUOTE && class[2] != '\0' ? 2 : 1;
            last = *class++ & 0377;
        }
        if (c == first || (first < c && c <= last))
            found = true;
    }
    return found ? class + 1 : NULL;
}

/* Returns the rest of the pattern if its first element matches c, else NULL. */
static const char *match_one(const char *pattern, int c)
{
    if (*pattern == '\0')
        return NULL;
    if (*pattern == '?')
        return pattern + 1;
    if (*pattern == '[')
        return match_class(pattern + 1, c);
    if (*pattern == PATTERN_QUOTE && pattern[1] != '\0')
        pattern++;
    return (*pattern & 0377) == c ? pattern + 1 : NULL;
}

/* Only the latest `*` ever needs to take more, so there is no recursion. */
bool pattern_match(const char *pattern, const char *s)
{
    const char *after_star = NULL, *star_end = NULL;
    for (;;) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_end = s;
        } else if (*s == '\0') {
            return *pattern == '\0';
        } else if ((pattern = match_one(pattern, *s++ & 0377)) == NULL) {
            if (!after_star)
                return false;
            pattern = after_star;
            s = ++star_end;
        }
    }
}
