/* Showing the line being edited. It needs only backspace, so a printing terminal will do. */
#include <fdio.h>
#include <string.h>

#include "line_editor.h"

#define SCREEN_WIDTH 80
#define LEAST_ROOM 20
#define ROW_SIZE (4 * SCREEN_WIDTH) /* a character of UTF-8 has up to four bytes */

typedef struct {
    char bytes[ROW_SIZE];
    int length;
} Row;

static int screen;
static int room;       /* columns that the prompt leaves */
static size_t first;   /* the first byte of the line that is in view */
static Row shown;
static int position;   /* of the terminal's cursor, in the bytes shown */

static int columns_in(const char *bytes, int count)
{
    int columns = 0;
    for (; count > 0; count--, bytes++)
        columns += !continues_character(*bytes);
    return columns;
}

/* The terminal does not translate newlines meanwhile, so that ^J and ^M can be told apart. */
void print_on_screen(const char *text)
{
    for (const char *end; (end = strchr(text, '\n')) != NULL; text = end + 1) {
        write_all(screen, text, end - text);
        write_string(screen, "\r\n");
    }
    write_string(screen, text);
}

void start_display(int fd, const char *prompt)
{
    const char *newline = strrchr(prompt, '\n'), *last_row = newline ? newline + 1 : prompt;
    screen = fd;
    print_on_screen(prompt);
    room = SCREEN_WIDTH - 1 - columns_in(last_row, strlen(last_row));
    if (room < LEAST_ROOM)
        room = LEAST_ROOM;
    first = 0;
    shown.length = position = 0;
}

static bool is_control(int c)
{
    return (c & 0377) < ' ' || c == KEY_DEL;
}

/* Returns the cursor's place in the row, or -1 if it is out of view. */
static int render(const Text *line, size_t cursor, Row *row)
{
    int columns = 0, place = -1;
    row->length = 0;
    for (size_t i = first;; i++) {
        if (i == cursor)
            place = row->length;
        if (i >= line->length)
            return place;
        int c = line->chars[i];
        columns += is_control(c) ? 2 : !continues_character(c);
        if (columns > room || row->length > ROW_SIZE - 2)
            return place;
        if (is_control(c)) {
            row->bytes[row->length++] = '^';
            c ^= 0100;
        }
        row->bytes[row->length++] = c;
    }
}

static void repeat(const char *text, int count)
{
    for (; count > 0; count--)
        write_string(screen, text);
}

static void move_to(int place)
{
    if (place < position)
        repeat("\b", columns_in(shown.bytes + place, position - place));
    else
        write_all(screen, shown.bytes + position, place - position);
    position = place;
}

static void scroll_to(const Text *line, size_t cursor)
{
    size_t lead = room / 2 - 1;
    first = cursor > lead ? cursor - lead : 0;
    while (first < cursor && continues_character(line->chars[first]))
        first++;
}

static void show(const Row *row)
{
    int same = 0;
    while (same < row->length && same < shown.length && row->bytes[same] == shown.bytes[same])
        same++;
    if (same == row->length && same == shown.length)
        return;
    while (same > 0 && same < shown.length && continues_character(shown.bytes[same]))
        same--;
    move_to(same);
    int surplus = columns_in(shown.bytes + same, shown.length - same) -
                  columns_in(row->bytes + same, row->length - same);
    memcpy(shown.bytes + same, row->bytes + same, row->length - same);
    shown.length = row->length;
    move_to(shown.length);
    repeat(" ", surplus);
    repeat("\b", surplus);
}

void update_display(const Text *line, size_t cursor)
{
    static Row row;
    int place = cursor > first || first == 0 ? render(line, cursor, &row) : -1;
    if (place < 0) {
        scroll_to(line, cursor);
        place = render(line, cursor, &row);
    }
    show(&row);
    move_to(place);
}
