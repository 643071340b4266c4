/* Commands that move the point or the mark. */
#include "jove.h"
#include <ctype.h>
#include <stdlib.h>

void forward_character(void)
{
    window->point = next_character(window->buffer, window->point);
}

void backward_character(void)
{
    window->point = previous_character(window->buffer, window->point);
}

static bool is_in_word(Position at)
{
    int c = byte_at(window->buffer, at);
    return c > RUBOUT || c == '_' || isalnum(c);
}

Position word_end(void)
{
    Position at = window->point, end = window->buffer->length;
    while (at < end && !is_in_word(at))
        at++;
    while (at < end && is_in_word(at))
        at++;
    return at;
}

Position word_start(void)
{
    Position at = window->point;
    while (at != 0 && !is_in_word(at - 1))
        at--;
    while (at != 0 && is_in_word(at - 1))
        at--;
    return at;
}

void forward_word(void)
{
    window->point = word_end();
}

void backward_word(void)
{
    window->point = word_start();
}

/* A run of these moves keeps to the column where it began. */
static void change_line(bool exists, Position within)
{
    static unsigned goal;
    const Buffer *buffer = window->buffer;
    if (last_deed != DID_CHANGE_LINE)
        goal = column_of(buffer, window->point);
    this_deed = DID_CHANGE_LINE;
    if (exists)
        window->point = position_at_column(buffer, line_start(buffer, within), goal);
}

void next_line(void)
{
    Position end = line_end(window->buffer, window->point);
    change_line(end < window->buffer->length, end + 1);
}

void previous_line(void)
{
    Position start = line_start(window->buffer, window->point);
    change_line(start != 0, start - 1);
}

void beginning_of_line(void)
{
    window->point = line_start(window->buffer, window->point);
}

void end_of_line(void)
{
    window->point = line_end(window->buffer, window->point);
}

void beginning_of_file(void)
{
    window->point = 0;
}

void end_of_file(void)
{
    window->point = window->buffer->length;
}

void go_to_line(unsigned line)
{
    const Buffer *buffer = window->buffer;
    for (window->point = 0; line > 1 && window->point < buffer->length; line--)
        window->point = next_character(buffer, line_end(buffer, window->point));
}

void goto_line(void)
{
    char answer[ANSWER_SIZE], *end;
    if (!ask("Line: ", answer, false) || *answer == '\0')
        return;
    long line = strtol(answer, &end, 10);
    if (line < 1 || *end != '\0')
        say("%s is not a line number.", answer);
    else
        go_to_line(line < (long)CAPACITY ? line : (long)CAPACITY);
}

void what_line(void)
{
    unsigned line = 1;
    for (Position at = 0; at < window->point; at++)
        line += byte_at(window->buffer, at) == '\n';
    say("Line %u, column %u.", line, column_of(window->buffer, window->point) + 1);
}

void set_mark(void)
{
    window->buffer->mark = window->point;
    window->buffer->has_mark = true;
    say("Mark set.");
}

void exchange_point_and_mark(void)
{
    Buffer *buffer = window->buffer;
    Position mark = buffer->mark;
    if (buffer->has_mark) {
        buffer->mark = window->point;
        window->point = mark;
    }
}
