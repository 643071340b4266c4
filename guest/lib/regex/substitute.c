#include <regex.h>

static void add_span(Text *result, const char *start, const char *end)
{
    text_append_bytes(result, start, end - start);
}

static void add_replacement(Text *result, const char *replacement, const RegexMatch *match,
                            int groups)
{
    for (int c; (c = *replacement++) != '\0';) {
        int span = c == '&' ? 0 : -1;
        if (c == '\\' && *replacement != '\0') {
            c = *replacement++;
            if (c >= '1' && c <= '0' + groups)
                span = c - '0';
        }
        if (span < 0)
            text_add(result, c);
        else
            add_span(result, match->start[span], match->end[span]);
    }
}

bool regex_substitute(Regex *regex, Text *line, const char *replacement, bool every, Text *result)
{
    const char *text = text_string(line), *end = text + line->length;
    const char *copied = text; /* all before this is in the result */
    bool replaced = false;
    RegexMatch match;
    text_clear(result);
    for (const char *from = text; regex_search(regex, text, from, end, &match);) {
        /* An empty match straight after another match does not count. */
        if (!replaced || match.end[0] != copied) {
            add_span(result, copied, match.start[0]);
            add_replacement(result, replacement, &match, regex->groups);
            copied = match.end[0];
            replaced = true;
        }
        if (!every || match.end[0] == end)
            break;
        from = match.end[0] + (match.end[0] == match.start[0]);
    }
    if (replaced)
        add_span(result, copied, end);
    return replaced;
}
