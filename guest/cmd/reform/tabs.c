/* Tab specifications, as in PWB's pages tabs(I) and fspec(V). */
#include "reform.h"
#include <ctype.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>

#define LAST_COLUMN 512
/* How many stops the original sets for `-8` and its like. */
#define REGULAR_STOPS 20

static const struct {
    const char *name, *stops;
} named[] = {
    {"a", "1,10,16,36,72"},
    {"a2", "1,10,16,40,72"},
    {"c", "1,8,12,16,20,55"},
    {"c2", "1,6,10,14,49"},
    {"c3", "1,6,10,14,18,22,26,30,34,38,42,46,50,54,58,62,67"},
    {"f", "1,7,11,15,19,23"},
    {"p", "1,5,9,13,17,21,25,29,33,37,41,45,49,53,57,61"},
    {"s", "1,10,55"},
    {"u", "1,12,20,44"},
};

static void set_listed(Tabs *tabs, const char *list)
{
    long column = 0;
    char *rest = (char *)list;
    for (int count = 0; count == 0 || (count < MOST_STOPS && *rest++ == ','); count++) {
        bool is_step = *rest == '+';
        rest += is_step;
        long next = (is_step ? column : 0) + (isdigit(*rest) ? strtol(rest, &rest, 10) : 0);
        if (next <= column || next > LAST_COLUMN)
            die(1, is_step && next == column ? "reform:illegal increment" : "reform:illegal tabs");
        tabs->stops[count] = column = next;
    }
}

static void set_regular(Tabs *tabs, long interval)
{
    for (int i = 0; i < REGULAR_STOPS && interval > 0 && (i + 1) * interval < LAST_COLUMN; i++)
        tabs->stops[i] = 1 + (i + 1) * interval;
}

static void set_stops(Tabs *tabs, const char *specification)
{
    if (specification[0] != '-') {
        set_listed(tabs, specification);
    } else if (isdigit(specification[1])) {
        set_regular(tabs, atol(specification + 1));
    } else {
        size_t i = 0;
        while (strcmp(named[i].name, specification + 1) != 0) {
            if (++i == sizeof named / sizeof *named)
                die(1, specification[1] == '-' ? "reform:file indirection" : "reform:unknown tab code");
        }
        set_listed(tabs, named[i].stops);
    }
}

/* A format specification is words between <: and :>, each a letter and its value. */
static void set_from_format_line(Tabs *tabs, const char *line)
{
    Text stops = {0};
    const char *word = strstr(line, "<:"), *end = word ? strstr(word + 2, ":>") : NULL;
    if (end) {
        text_set(&tabs->format_line, line);
        for (word += 2; (word += strspn(word, " ")) < end; word += strcspn(word + 1, " :") + 1) {
            if (*word == 't' && stops.length == 0)
                text_append_bytes(&stops, word + 1, strcspn(word + 1, " :"));
            else if (*word == 'm')
                tabs->margin = atoi(word + 1);
        }
    }
    set_stops(tabs, stops.length != 0 ? stops.chars : "-8");
}

void read_tabs(Tabs *tabs, const char *specification, const char *first_line)
{
    if (strncmp(specification, "--", 2) != 0) {
        set_stops(tabs, specification);
    } else if (specification[2] == '\0') {
        set_from_format_line(tabs, first_line);
    } else {
        Text line = {0};
        FILE *file = fopen(specification + 2, "r");
        if (!file)
            die(1, "reform:can't open");
        text_read_line(&line, file);
        set_from_format_line(tabs, text_string(&line));
    }
}

int next_stop(const Tabs *tabs, int column)
{
    const int *stop = tabs->stops;
    while (*stop != 0 && *stop <= column)
        stop++;
    return *stop;
}
