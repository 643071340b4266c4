/* Matching by backtracking. */
#include <stack.h>
#include <string.h>

#include "pattern.h"

/* The first match is nearly always the longest, so the search for a longer one is bounded. */
#define FURTHER_TRIES 500

static const char *line_start, *line_end;
static RegexMatch spans, *best;
static bool found;
static int tries_left;

static bool match_from(Item *item, const char *at);

static size_t width_of(const Item *item)
{
    return item->kind == BACK_REFERENCE ? spans.end[item->value] - spans.start[item->value] : 1;
}

static bool occurs(const Item *item, const char *at)
{
    int c = *at & 0377;
    if (item->kind == BACK_REFERENCE) {
        const char *text = spans.start[item->value];
        return text && width_of(item) <= (size_t)(line_end - at) &&
               memcmp(at, text, width_of(item)) == 0;
    }
    if (at == line_end)
        return false;
    if (item->kind == BYTE_SET)
        return (item->set[c >> 3] & 1 << (c & 7)) != 0;
    return item->kind == ANY_BYTE || c == item->value;
}

static bool match_repeated(Item *item, const char *at)
{
    size_t width = width_of(item);
    int count = 0;
    if (width == 0)
        return (item->least == 0 || occurs(item, at)) && match_from(item + 1, at);
    for (; count < item->most && occurs(item, at); at += width)
        count++;
    for (; count >= item->least; count--, at -= width) {
        if (match_from(item + 1, at))
            return true;
    }
    return false;
}

static bool match_group(Item *open, const char *at, int done)
{
    if (done < open->most) {
        const char *began = open->began;
        int occurrence = open->occurrence;
        open->began = at;
        open->occurrence = done + 1;
        if (match_from(open + 1, at))
            return true;
        open->began = began;
        open->occurrence = occurrence;
    }
    return done >= open->least && match_from(open + open->span + 1, at);
}

static bool close_group(Item *close, const char *at)
{
    Item *open = close - close->span;
    int group = close->value;
    const char *start = spans.start[group], *end = spans.end[group];
    bool is_empty = at == open->began;
    if (is_empty && open->occurrence > 1 && open->occurrence > open->least)
        return false;
    spans.start[group] = open->began;
    spans.end[group] = at;
    if (is_empty ? match_from(close + 1, at) : match_group(open, at, open->occurrence))
        return true;
    spans.start[group] = start;
    spans.end[group] = end;
    return false;
}

static bool note_match(const char *at)
{
    spans.end[0] = at;
    if (best && (!found || at > best->end[0]))
        *best = spans;
    found = true;
    return !best || at == line_end;
}

static bool match_items(Item *item, const char *at)
{
    for (;; item++) {
        if (item->kind == DONE)
            return note_match(at);
        if (item->kind == OPEN)
            return match_group(item, at, 0);
        if (item->kind == CLOSE)
            return close_group(item, at);
        if (item->kind == START || item->kind == END) {
            if (at != (item->kind == START ? line_start : line_end))
                return false;
        } else if (item->least != 1 || item->most != 1) {
            return match_repeated(item, at);
        } else if (occurs(item, at)) {
            at += width_of(item);
        } else {
            return false;
        }
    }
}

/* True if the search is over. */
static bool match_from(Item *item, const char *at)
{
    if (found && --tries_left < 0)
        return true;
    if (!stack_has_room())
        fail("the pattern repeats too often");
    check_interrupt();
    return match_items(item, at);
}

bool find_match(const Text *line, const char *from, RegexMatch *match)
{
    line_start = line->chars;
    line_end = line_start + line->length;
    best = match;
    found = false;
    tries_left = FURTHER_TRIES;
    memset(&spans, 0, sizeof spans);
    bool starts_with_byte = pattern->kind == BYTE && pattern->least > 0;
    for (;; from++) {
        if (starts_with_byte && !(from = memchr(from, pattern->value, line_end - from)))
            return false;
        spans.start[0] = from;
        match_from(pattern, from);
        if (found || from == line_end || pattern->kind == START)
            return found;
    }
}

bool line_matches(int line)
{
    Text *text = buffer_line(line);
    return find_match(text, text_string(text), NULL);
}
