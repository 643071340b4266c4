/* The matcher. A repetition first takes all it can; when a later item fails, the nearest
 * repetition that has anything to give back gives one step, and matching goes on from there. */
#include <regex.h>
#include <string.h>

/* The attempt in progress. */
static const char *subject, *subject_end;
static RegexMatch *spans;

static bool in_set(const unsigned char *set, int c)
{
    static const unsigned char bits[] = {1, 2, 4, 8, 16, 32, 64, 128};
    return (set[c >> 3] & bits[c & 7]) != 0;
}

static size_t width_of(const RegexItem *item)
{
    if (item->kind != REGEX_BACKREF)
        return 1;
    return spans->end[item->value] - spans->start[item->value];
}

static const char *match_back_reference(const RegexItem *item, const char *at)
{
    size_t width = width_of(item);
    if (width > (size_t)(subject_end - at) || memcmp(at, spans->start[item->value], width) != 0)
        return NULL;
    return at + width;
}

/* Returns where one occurrence of the item ends, or NULL if there is none here. */
static const char *match_once(const RegexItem *item, const char *at)
{
    switch (item->kind) {
    case REGEX_CHAR:
        return at != subject_end && (*at & 0377) == item->value ? at + 1 : NULL;
    case REGEX_ANY:
        return at != subject_end ? at + 1 : NULL;
    case REGEX_SET:
        return at != subject_end && in_set(item->set, *at & 0377) ? at + 1 : NULL;
    case REGEX_BACKREF:
        return match_back_reference(item, at);
    case REGEX_OPEN:
        return spans->start[item->value] = at;
    case REGEX_CLOSE:
        return spans->end[item->value] = at;
    case REGEX_AT_START:
        return at == subject ? at : NULL;
    default:
        return at == subject_end ? at : NULL;
    }
}

static const char *match_counted(RegexItem *item, const char *at)
{
    for (int times = 0; item->most == 0 || times < item->most; times++) {
        if (times <= item->least)
            item->shortest = at;
        const char *next = match_once(item, at);
        if (!next && times < item->least)
            return NULL;
        if (!next || next == at)
            break;
        at = next;
    }
    if (item->least == item->most)
        item->shortest = at;
    return item->tried = at;
}

static const char *match_repeatedly(RegexItem *item, const char *at)
{
    if (item->least != 0 || item->most != 0)
        return match_counted(item, at);
    item->shortest = at;
    if (item->kind == REGEX_ANY) {
        at = subject_end;
    } else {
        for (const char *next; (next = match_once(item, at)) != NULL && next != at;)
            at = next;
    }
    return item->tried = at;
}

static bool attempt(RegexItem *first, const char *at)
{
    spans->start[0] = at;
    for (RegexItem *item = first; item->kind != REGEX_ACCEPT; item++) {
        at = item->repeated ? match_repeatedly(item, at) : match_once(item, at);
        if (at)
            continue;
        do {
            if (item == first)
                return false;
            item--;
        } while (!item->repeated || item->tried == item->shortest);
        at = item->tried -= width_of(item);
    }
    spans->end[0] = at;
    return true;
}

bool regex_match_at(Regex *regex, const char *text, const char *at, const char *end,
                    RegexMatch *match)
{
    subject = text;
    subject_end = end;
    spans = match;
    return attempt(regex->items, at);
}

static bool search_from(RegexItem *first, const char *at)
{
    /* If these fail at the first place, they fail everywhere. */
    if (first->kind == REGEX_AT_START || (first->kind == REGEX_ANY && first->repeated && first->most == 0))
        return attempt(first, at);
    bool starts_with_char = first->kind == REGEX_CHAR && !first->repeated;
    for (;; at++) {
        if (starts_with_char && (at = memchr(at, first->value, subject_end - at)) == NULL)
            return false;
        if (attempt(first, at))
            return true;
        if (at == subject_end)
            return false;
    }
}

bool regex_search(Regex *regex, const char *text, const char *from, const char *end,
                  RegexMatch *match)
{
    subject = text;
    subject_end = end;
    spans = match;
    return search_from(regex->items, from);
}

bool regex_matches(Regex *regex, Text *line)
{
    RegexMatch match;
    const char *text = text_string(line);
    return regex_search(regex, text, text, text + line->length, &match);
}
