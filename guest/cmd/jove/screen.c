/* What the screen shows, and the fewest bytes that change it: the line may be slow. */
#include "jove.h"
#include <string.h>

#define UNKNOWN (-1)
#define WORTH_KEEPING 6 /* characters that cost more to send than to move */

static struct {
    char text[ROW_SIZE];
    bool is_reversed;
    unsigned hash;
} shown[ROWS];
static int cursor_row, cursor_column;

void clear_screen(void)
{
    send_format("\033[m\033[H\033[2J");
    memset(shown, 0, sizeof shown);
    cursor_row = cursor_column = 0;
}

void move_cursor(int row, int column)
{
    if (row == cursor_row && column == cursor_column)
        return;
    if (row == cursor_row && column == cursor_column - 1)
        send_format("\b");
    else if (row == cursor_row && column == cursor_column + 1)
        send_format("\033[C");
    else if (cursor_row != UNKNOWN && row == cursor_row + 1 && column == 0)
        send_format("\r\n");
    else
        send_format("\033[%d;%dH", row + 1, column + 1);
    cursor_row = row;
    cursor_column = column;
}

/* Zero for a row that is too short to be worth moving. */
unsigned hash_row(const char *text)
{
    unsigned hash = 0;
    if (strlen(text) < WORTH_KEEPING)
        return 0;
    while (*text != '\0')
        hash += (hash << 5) + (*text++ & 0377);
    return hash | 1;
}

/* The length of the leading part in which a byte is a column. */
static int plain_length(const char *text)
{
    int length = 0;
    while (text[length] != '\0' && !(text[length] & 0200))
        length++;
    /* The first other character may combine with the one before it. */
    return length - (text[length] != '\0' && length > 0);
}

/* Brings the row from `old` to `text`, with the cursor at the first column that differs. */
static void send_difference(const char *old, const char *text, bool may_shift)
{
    int old_length = strlen(old), length = strlen(text), tail = 0;
    bool is_plain = plain_length(old) == old_length && plain_length(text) == length;
    if (is_plain && (may_shift || length == old_length)) {
        while (tail < length && tail < old_length && text[length - 1 - tail] == old[old_length - 1 - tail])
            tail++;
    }
    if (length != old_length && tail < WORTH_KEEPING)
        tail = 0;
    if (tail != 0 && length > old_length)
        send_format("\033[%d@", length - old_length);
    else if (tail != 0 && length < old_length)
        send_format("\033[%dP", old_length - length);
    else if (old_length > length || (!is_plain && old_length != 0))
        send_format("\033[K");
    send(text, length - tail);
    cursor_column += length - tail;
    if (!is_plain || cursor_column >= COLUMNS)
        cursor_row = UNKNOWN;
}

void show_row(int row, const char *text, bool is_reversed)
{
    char *old = shown[row].text;
    if (is_reversed != shown[row].is_reversed && *old != '\0') {
        move_cursor(row, 0);
        send_format("\033[K");
        *old = '\0';
    }
    shown[row].is_reversed = is_reversed;
    if (strcmp(old, text) == 0)
        return;
    int same = 0, old_plain = plain_length(old), plain = plain_length(text);
    while (same < old_plain && same < plain && old[same] == text[same])
        same++;
    move_cursor(row, same);
    if (is_reversed)
        send_format("\033[7m");
    send_difference(old + same, text + same, !is_reversed);
    if (is_reversed)
        send_format("\033[m");
    strcpy(old, text);
    shown[row].hash = hash_row(text);
}

/* Moves the rows from `top` up to `end` down by `distance`, or up if it is negative. */
static void scroll(int top, int end, int distance)
{
    int size = distance < 0 ? -distance : distance, kept = end - top - size;
    /* Deleting first keeps the rows below from falling off the screen. */
    move_cursor(distance < 0 ? top : end - size, 0);
    send_format("\033[%dM", size);
    move_cursor(distance < 0 ? end - size : top, 0);
    send_format("\033[%dL", size);
    memmove(&shown[distance < 0 ? top : top + size], &shown[distance < 0 ? top + size : top], kept * sizeof *shown);
    memset(&shown[distance < 0 ? end - size : top], 0, size * sizeof *shown);
}

/* How many rows would be right after scrolling those from `top`. */
static int matches(int top, int end, int distance, const unsigned *wanted)
{
    int count = 0;
    for (int row = top; row < end; row++) {
        int from = row - distance;
        count += from >= top && from < end && wanted[row] != 0 && wanted[row] == shown[from].hash;
    }
    return count;
}

void reuse_rows(int first, int count, const unsigned *wanted)
{
    int top = first, end = first + count, best = 0;
    while (top < end && wanted[top] == shown[top].hash)
        top++;
    int most = matches(top, end, 0, wanted) + 1;
    for (int size = 1; end - top - size > most; size++) {
        for (int distance = -size; distance <= size; distance += 2 * size) {
            int right = matches(top, end, distance, wanted);
            if (right > most) {
                most = right;
                best = distance;
            }
        }
    }
    if (best != 0)
        scroll(top, end, best);
}
