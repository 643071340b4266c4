/* File-name patterns, with this family's two limits: they work in the last part of a path only,
 * and a quoted character in one never matches. */
#include <pattern.h>
#include <program.h>
#include <string.h>

/* As pattern_expand. */
static int expand(const char *pattern, StringList *names)
{
    const char *wildcard = pattern + strcspn(pattern, "*?[");
    const char *quote = strchr(pattern, PATTERN_QUOTE);
    const char *slash = quote ? strchr(quote, '/') : NULL;
    if (slash && slash < wildcard)
        return -1;
    return quote || strchr(wildcard, '/') ? 0 : pattern_expand(pattern, names);
}

const char *expand_patterns(char ***words)
{
    StringList expanded = {0};
    bool matched = false;
    for (char **word = *words; *word; word++) {
        if (word == *words || !pattern_has_wildcards(*word)) {
            strlist_add(&expanded, pattern_unquote(*word));
            continue;
        }
        int count = expand(*word, &expanded);
        if (count < 0)
            return "No directory";
        matched = matched || count > 0;
    }
    *words = expanded.items;
    return matched ? NULL : "No match";
}
