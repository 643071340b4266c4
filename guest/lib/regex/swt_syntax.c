#include <ctype.h>
#include <swt_pattern.h>

static bool ends(const char *source, int delimiter)
{
    return *source == '\0' || *source == delimiter;
}

int swt_escaped(const char **source)
{
    int c = *(*source)++ & 0377;
    if (c != '@' || **source == '\0')
        return c;
    c = *(*source)++ & 0377;
    return c == 'n' ? '\n' : c == 't' ? '\t' : c;
}

static bool is_range(int first, int last)
{
    return (isdigit(first) && isdigit(last)) || (islower(first) && islower(last)) ||
           (isupper(first) && isupper(last));
}

const char *swt_expand_set(Text *members, const char *source, int delimiter)
{
    int previous = 0;
    text_clear(members);
    while (!ends(source, delimiter)) {
        if (*source == '-' && is_range(previous, source[1])) {
            while (previous < source[1])
                text_add(members, ++previous);
            source += 2;
        } else {
            text_add(members, previous = swt_escaped(&source));
        }
    }
    return source;
}

static void add_all_but_newline(RegexItem *item)
{
    regex_set_include(item, '\n', '\n');
    regex_set_invert(item);
}

/* `source` follows the bracket. */
static const char *add_class(Regex *regex, const char *source)
{
    static Text members;
    bool negated = *source == '~';
    source = swt_expand_set(&members, source + negated, ']');
    RegexItem *item = regex_add(regex, REGEX_SET, 0);
    for (size_t i = 0; i < members.length; i++)
        regex_set_include(item, members.chars[i] & 0377, members.chars[i] & 0377);
    if (negated)
        add_all_but_newline(item);
    return *source == ']' ? source + 1 : NULL;
}

static const char *add_items(Regex *regex, const char *source, int delimiter, bool with_newline)
{
    int open[REGEX_GROUPS], depth = 0;
    for (const char *start = source; source && !ends(source, delimiter);) {
        bool first = source == start;
        int c = *source++;
        if (c == '%' && first) {
            regex_add(regex, REGEX_AT_START, 0);
        } else if (c == '$' && ends(source, delimiter)) {
            regex_add(regex, REGEX_AT_END, 0);
        } else if (c == '?' && with_newline) {
            add_all_but_newline(regex_add(regex, REGEX_SET, 0));
        } else if (c == '?') {
            regex_add(regex, REGEX_ANY, 0);
        } else if (c == '[') {
            source = add_class(regex, source);
        } else if (c == '*' && !first) {
            if (!regex_repeat(regex))
                return NULL;
        } else if (c == '{') {
            if (regex->groups == REGEX_GROUPS)
                return NULL;
            open[depth] = regex->groups + 1;
            regex_add(regex, REGEX_OPEN, open[depth++]);
        } else if (c == '}' && depth > 0) {
            regex_add(regex, REGEX_CLOSE, open[--depth]);
        } else {
            source--;
            regex_add(regex, REGEX_CHAR, swt_escaped(&source));
        }
    }
    return depth == 0 ? source : NULL;
}

bool swt_sees_newline(const Regex *regex)
{
    for (const RegexItem *item = regex->items; item != regex->items + regex->count; item++) {
        if (item->kind == REGEX_CHAR && item->value == '\n')
            return true;
        if (item->kind == REGEX_SET && (item->set['\n' >> 3] & 1 << ('\n' & 7)))
            return true;
    }
    return false;
}

const char *swt_compile(Regex *regex, const char *source, int delimiter)
{
    static Regex built, spent;
    regex_free(&built);
    const char *end = add_items(&built, source, delimiter, false);
    if (!end)
        return NULL;
    if (swt_sees_newline(&built)) {
        regex_free(&built);
        add_items(&built, source, delimiter, true);
    }
    regex_finish(&built);
    spent = *regex;
    *regex = built;
    built = spent;
    return end;
}

const char *swt_replacement(Text *result, const char *source, int delimiter, const Regex *regex)
{
    text_set(result, "");
    while (!ends(source, delimiter)) {
        if (*source == '@' && isdigit(source[1])) {
            if (source[1] == '0')
                text_add(result, '&');
            else if (source[1] - '0' <= regex->groups)
                text_printf(result, "\\%c", source[1]);
            source += 2;
        } else {
            bool is_match = *source == '&';
            int c = swt_escaped(&source);
            if (c == '\\' || (c == '&' && !is_match))
                text_add(result, '\\');
            text_add(result, c);
        }
    }
    return source;
}
