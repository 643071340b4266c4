/* Searching for plain text, and replacing it. */
#include "jove.h"
#include <string.h>

static char sought[ANSWER_SIZE];

bool find(const Buffer *buffer, Position *at, const char *text, bool forwards)
{
    size_t length = strlen(text);
    if (length > buffer->length)
        return false;
    Position base = forwards ? *at : 0;
    const char *bytes = bytes_from(buffer, base) - base;
    Position last = buffer->length - length;
    /* Going back past zero wraps to beyond `last`. */
    for (Position start = forwards || *at < last ? *at : last; start <= last; start += forwards ? 1 : -1) {
        if (((bytes[start] ^ *text) & 0377) == 0 && memcmp(bytes + start, text, length) == 0) {
            *at = start;
            return true;
        }
    }
    return false;
}

/* An empty answer means the same as last time. */
static bool ask_sought(const char *question)
{
    char answer[ANSWER_SIZE];
    if (!ask(question, answer, false))
        return false;
    if (*answer != '\0')
        strcpy(sought, answer);
    return *sought != '\0';
}

void search_forward(void)
{
    Position at = window->point;
    if (!ask_sought("Search: "))
        return;
    if (find(window->buffer, &at, sought, true))
        window->point = at + strlen(sought);
    else
        say("No \"%s\" after here.", sought);
}

void search_reverse(void)
{
    Position at = window->point - 1;
    if (!ask_sought("Search backward: "))
        return;
    if (window->point != 0 && find(window->buffer, &at, sought, false))
        window->point = at;
    else
        say("No \"%s\" before here.", sought);
}

static int ask_about_match(void)
{
    say("Replace?   y yes   n no   ! all the rest   q stop");
    redisplay();
    int key = ask_key(NULL, "y n\177!q\r");
    return key == ' ' ? 'y' : key == RUBOUT ? 'n' : key == '\r' || key == 0 ? 'q' : key;
}

static void replace(bool asks)
{
    char replacement[ANSWER_SIZE];
    unsigned count = 0;
    if (!ask_sought("Replace: ") || !ask("With: ", replacement, false))
        return;
    size_t old_length = strlen(sought), new_length = strlen(replacement);
    for (Position at; at = window->point, find(window->buffer, &at, sought, true);) {
        window->point = at + old_length;
        int choice = asks ? ask_about_match() : '!';
        if (choice == 'q')
            break;
        if (choice == 'n')
            continue;
        asks = choice != '!';
        if (!insert(window->buffer, window->point, replacement, new_length))
            return;
        erase(window->buffer, at, old_length);
        window->point = at + new_length;
        count++;
    }
    say("Replaced %u.", count);
}

void query_replace_string(void)
{
    replace(true);
}

void replace_string(void)
{
    replace(false);
}
