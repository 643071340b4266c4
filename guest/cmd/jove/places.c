/* Going to places that other files name: tags, and the messages of compilers and grep. */
#include "jove.h"
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TAGS "tags"

static FILE *messages;

/* The end of a long line is dropped. */
static bool read_line(FILE *stream, char line[ROW_SIZE])
{
    int c, length = 0;
    while ((c = getc(stream)) != EOF && c != '\n') {
        if (length + 1 < ROW_SIZE)
            line[length++] = c;
    }
    line[length] = '\0';
    return c != EOF || length != 0;
}

/* The address is a line number, or `/^text$/` with either `/` or `?`. */
static bool go_to_address(char *address)
{
    if (isdigit(*address & 0377)) {
        go_to_line(atol(address));
        return true;
    }
    bool starts_line = address[0] != '\0' && address[1] == '^', ends_line = false;
    char delimiter = *address, *to = address;
    for (const char *from = address + (delimiter != '\0') + starts_line; *from && *from != delimiter; from++) {
        ends_line = from[0] == '$' && from[1] == delimiter;
        from += from[0] == '\\' && from[1] != '\0';
        if (!ends_line)
            *to++ = *from;
    }
    *to = '\0';
    const Buffer *buffer = window->buffer;
    for (Position at = 0; *address != '\0' && find(buffer, &at, address, true); at++) {
        if ((!starts_line || at == line_start(buffer, at)) &&
            (!ends_line || at + (to - address) == line_end(buffer, at))) {
            window->point = at;
            return true;
        }
    }
    return false;
}

/* Ends the word at `text`, and returns the next. */
static char *cut_word(char *text)
{
    char *end = text + strcspn(text, " \t"), *next = end + strspn(end, " \t");
    *end = '\0';
    return next;
}

void go_to_tag(const char *tag)
{
    char line[ROW_SIZE], *path = NULL;
    FILE *tags = fopen(TAGS, "r");
    if (!tags) {
        say(TAGS ": %s", strerror(errno));
        return;
    }
    while (!path && read_line(tags, line)) {
        char *rest = cut_word(line);
        if (strcmp(line, tag) == 0 && *rest != '\0')
            path = rest;
    }
    fclose(tags);
    if (!path) {
        say("There is no tag %s.", tag);
        return;
    }
    char *address = cut_word(path);
    if (visit(buffer_for(path)) && !go_to_address(address))
        say("%s is no longer in %s.", tag, path);
}

void find_tag(void)
{
    char tag[ANSWER_SIZE];
    if (ask("Tag: ", tag, false) && *tag != '\0')
        go_to_tag(tag);
}

/* The line number of `file:3:`, `file(3)` or `"file", line 3`, or else 0. */
static unsigned place_in(const char *message, char path[ROW_SIZE])
{
    static const char *const links[] = {":", ": ", "(", "\", line ", ", line "};
    message += *message == '"';
    size_t length = strcspn(message, ":(\",");
    strlcpy(path, message, length + 1);
    for (size_t i = 0; i < sizeof links / sizeof *links && length != 0; i++) {
        const char *number = message + length + strlen(links[i]);
        if (strncmp(message + length, links[i], strlen(links[i])) == 0 && isdigit(*number & 0377))
            return atol(number);
    }
    return 0;
}

void next_error(void)
{
    char message[ROW_SIZE], path[ROW_SIZE];
    while (messages && read_line(messages, message)) {
        unsigned line = place_in(message, path);
        if (line != 0 && access(path, F_OK) == 0) {
            if (visit(buffer_for(path))) {
                go_to_line(line);
                say("%.*s", COLUMNS - 1, message);
            }
            return;
        }
    }
    say(messages ? "No more messages." : "No messages: start jove with -p file.");
}

void parse_errors(const char *path)
{
    if (messages)
        fclose(messages);
    messages = fopen(path, "r");
    if (messages)
        next_error();
    else
        say("%s: %s", path, strerror(errno));
}
