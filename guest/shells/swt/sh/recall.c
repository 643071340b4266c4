/* History substitution: !command`arguments^old^new^ */
#include "session.h"
#include "shell.h"
#include <ctype.h>
#include <stdlib.h>

static const char *typed, *cursor;
static Text recalled, sought, replacement, work;

static _Noreturn void bad(const char *place, const char *message)
{
    fail_at(typed, place, message);
}

static bool accept(int c)
{
    if (*cursor != c)
        return false;
    cursor++;
    return true;
}

static void read_until(Text *text, const char *stops)
{
    text_set(text, "");
    while (!strchr(stops, *cursor)) {
        if (*cursor == '@' && cursor[1] != '\0')
            cursor++;
        text_add(text, *cursor++);
    }
}

static int read_count(void)
{
    long count = strtol(cursor, (char **)&cursor, 10);
    return count > 32767 || count < 0 ? 32767 : (int)count;
}

static const char *search(bool anywhere)
{
    for (int number = first_event + event_count - 1; number >= first_event; number--) {
        const char *event = history_event(number);
        if (anywhere ? strstr(event, sought.chars) != NULL
                     : strncmp(skip_blanks(event), sought.chars, sought.length) == 0)
            return event;
    }
    return NULL;
}

/* command = [ number | "?" text "?" | prefix ] */
static const char *select_command(void)
{
    if (isdigit(*cursor))
        return history_event(read_count());
    if (accept('?')) {
        read_until(&sought, "?");
        accept('?');
        return search(true);
    }
    read_until(&sought, " \t!`^");
    if (sought.length == 0 && event_count == 0)
        bad(cursor - 1, "no history exists, yet");
    return search(false);
}

/* Quotes and brackets of any kind hold a word together. */
static const char *word_end(const char *s)
{
    for (int depth = 0;; s++) {
        s = find_unquoted(s, BLANKS | BRACES | BRACKETS | PARENS);
        if (*s == '\0' || (is_blank(*s) && depth <= 0))
            return s;
        if (!is_blank(*s))
            depth += strchr("([{", *s) ? 1 : -1;
    }
}

static const char *word_start(const char *s, int number)
{
    for (s = skip_blanks(s); number > 0 && *s != '\0'; number--)
        s = skip_blanks(word_end(s));
    return s;
}

/* arguments = "`" [ number | "$" ] [ "-" [ number | "$" ] ] */
static void select_arguments(const char *event)
{
    int final = 0;
    for (const char *s = event; *(s = word_start(s, 1)) != '\0';)
        final++;
    if (!isdigit(*cursor) && *cursor != '$' && *cursor != '-')
        bad(cursor, "illegal argument history");
    int first = accept('$') ? final : isdigit(*cursor) ? read_count() : 1, last = first;
    if (accept('-'))
        last = !accept('$') && isdigit(*cursor) ? read_count() : final;
    if (last > final)
        last = final;
    const char *start = word_start(event, first);
    text_set(&recalled, "");
    if (first <= last)
        text_append_bytes(&recalled, start, word_end(word_start(event, last)) - start);
}

/* substitution = "^" old "^" new "^" [ "g" ] */
static void substitute(void)
{
    read_until(&sought, "^");
    accept('^');
    read_until(&replacement, "^");
    accept('^');
    bool again = true, global = accept('g') || accept('G');
    const char *rest = recalled.chars, *found;
    text_set(&work, "");
    for (; again && (found = strstr(rest, sought.chars)) != NULL; rest = found + sought.length) {
        text_append_bytes(&work, rest, found - rest);
        text_append(&work, replacement.chars);
        again = global && sought.length != 0;
    }
    text_append(&work, rest);
    text_swap(&work, &recalled);
}

static void recall(void)
{
    const char *start = cursor - 1, *event = select_command();
    if (!event)
        bad(start, "history item not found");
    if (accept('`'))
        select_arguments(event);
    else
        text_set(&recalled, event);
    while (accept('^'))
        substitute();
    if (!accept('!') && *cursor != '\0' && !is_blank(*cursor))
        bad(cursor, "illegal history token");
}

void substitute_history(Text *line)
{
    Text *result = &new_channel()->held;
    bool changed = false;
    for (typed = cursor = line->chars; *cursor != '\0';) {
        if (accept('!')) {
            recall();
            text_append(result, recalled.chars);
            changed = true;
            continue;
        }
        if (*cursor == '@' && cursor[1] != '\0')
            text_add(result, *cursor++);
        text_add(result, *cursor++);
    }
    if (changed) {
        text_swap(line, result);
        tell("%s\n", line->chars);
    }
    text_free(result);
    text_free(&recalled);
    text_free(&work);
}
