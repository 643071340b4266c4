/* Commands that insert, delete, kill and yank. */
#include "jove.h"

static void insert_at_point(const char *bytes, size_t count)
{
    if (insert(window->buffer, window->point, bytes, count))
        window->point += count;
}

/* A UTF-8 character goes in whole or not at all. */
void insert_typed(int first_byte)
{
    char bytes[4] = {first_byte};
    size_t count = 1, size = first_byte >= 0360 ? 4 : first_byte >= 0340 ? 3 : first_byte >= 0300 ? 2 : 1;
    while (count < size) {
        int c = read_byte();
        if ((c & 0300) != 0200) {
            unread_byte(c);
            break;
        }
        bytes[count++] = c;
    }
    insert_at_point(bytes, count);
}

void newline(void)
{
    insert_at_point("\n", 1);
}

void open_line(void)
{
    insert(window->buffer, window->point, "\n", 1);
}

void quoted_insert(void)
{
    insert_typed(read_byte());
}

void delete_next_character(void)
{
    erase(window->buffer, window->point, next_character(window->buffer, window->point) - window->point);
}

void delete_previous_character(void)
{
    Position start = previous_character(window->buffer, window->point);
    erase(window->buffer, start, window->point - start);
}

/* At a line's end it takes the two characters before the point. */
void transpose_characters(void)
{
    Buffer *buffer = window->buffer;
    Position middle = window->point;
    if (middle == line_end(buffer, middle))
        middle = previous_character(buffer, middle);
    Position start = previous_character(buffer, middle), end = next_character(buffer, middle);
    if (start != middle && copy_text(buffer, end, buffer, start, middle - start)) {
        erase(buffer, start, middle - start);
        window->point = end;
    }
}

/* Kills that follow one another are yanked as one. */
static bool remember(Position start, Position end)
{
    if (last_deed != DID_KILL)
        erase(&killed, 0, killed.length);
    this_deed = DID_KILL;
    return copy_text(&killed, start < window->point ? 0 : killed.length, window->buffer, start, end - start);
}

static void kill_text(Position start, Position end)
{
    if (start == end)
        this_deed = last_deed == DID_KILL ? DID_KILL : DID_OTHER;
    else if (remember(start, end))
        erase(window->buffer, start, end - start);
}

void kill_to_end_of_line(void)
{
    Position end = line_end(window->buffer, window->point);
    kill_text(window->point, end == window->point ? next_character(window->buffer, end) : end);
}

void kill_next_word(void)
{
    kill_text(window->point, word_end());
}

void kill_previous_word(void)
{
    kill_text(word_start(), window->point);
}

static bool find_region(Position *start, Position *end)
{
    Position mark = window->buffer->mark, point = window->point;
    *start = mark < point ? mark : point;
    *end = mark < point ? point : mark;
    if (!window->buffer->has_mark)
        say("There is no mark. Esc Space sets it.");
    return window->buffer->has_mark;
}

void kill_region(void)
{
    Position start, end;
    if (find_region(&start, &end))
        kill_text(start, end);
}

void copy_region(void)
{
    Position start, end;
    if (find_region(&start, &end) && remember(start, end))
        say("Copied.");
    this_deed = DID_OTHER;
}

void yank(void)
{
    if (killed.length == 0) {
        say("Nothing has been killed.");
    } else if (copy_text(window->buffer, window->point, &killed, 0, killed.length)) {
        window->buffer->mark = window->point;
        window->buffer->has_mark = true;
        window->point += killed.length;
    }
}
