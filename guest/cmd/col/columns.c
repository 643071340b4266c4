/* The Seventh Edition's method. A row is half a line, and holds what has been struck in each column:
 * characters with backspaces between them, and SHIFT_OUT before each one of the other type wheel. */
#include "col.h"
#include <string.h>

#define ROWS_HELD 256
#define VERTICAL_TAB 013
#define DELETE 0177

static bool no_backspaces, keeps_half_lines, no_tabs;

/* The carriage that is being printed for. */
static long output_row;
static int output_column;
static bool output_is_shifted;

static void shift_output(bool is_shifted)
{
    if (output_is_shifted != is_shifted)
        putchar(is_shifted ? SHIFT_OUT : SHIFT_IN);
    output_is_shifted = is_shifted;
}

static void start_output_row(long number)
{
    shift_output(false);
    for (; output_row + 2 <= number; output_row += 2) {
        putchar('\n');
        output_column = 0;
    }
    if (output_row < number)
        printf("%c%c", ESCAPE, HALF_DOWN);
    if (output_column != 0)
        putchar('\r');
    output_row = number;
    output_column = 0;
}

static void space_output_to(int column)
{
    for (; !no_tabs && (output_column | (TAB_WIDTH - 1)) < column; output_column++) {
        putchar('\t');
        output_column |= TAB_WIDTH - 1;
    }
    for (; output_column < column; output_column++)
        putchar(' ');
}

static void print_row(const Row *row, long number)
{
    if (row->text.length == 0)
        return;
    start_output_row(number);
    int column = 0;
    for (const char *at = row->text.chars; *at != '\0'; at++) {
        if (*at == ' ') {
            column++;
            continue;
        }
        space_output_to(column);
        if (*at != '\b')
            shift_output(*at == SHIFT_OUT);
        at += *at == SHIFT_OUT;
        putchar(*at);
        output_column = column += *at == '\b' ? -1 : 1;
    }
}

static size_t strike_length(const char *at)
{
    return *at == SHIFT_OUT ? 2 : 1;
}

/* Where a column that the row has starts in its text. */
static size_t place_of(const Row *row, int column)
{
    const char *at = row->text.chars;
    for (; column > 0; column--) {
        at += strike_length(at);
        while (*at == '\b')
            at += 1 + strike_length(at + 1);
    }
    return at - row->text.chars;
}

static void splice(Text *text, size_t place, size_t removed, const char *added)
{
    size_t length = strlen(added);
    text_reserve(text, length);
    memmove(text->chars + place + length, text->chars + place + removed, text->length - place - removed + 1);
    memcpy(text->chars + place, added, length);
    text->length += length - removed;
}

static void strike(Row *row, int column, int c, bool is_shifted)
{
    char overstrike[] = {'\b', is_shifted ? SHIFT_OUT : c, is_shifted ? c : '\0', '\0'};
    if (column >= row->width) {
        for (; row->width < column; row->width++)
            text_add(&row->text, ' ');
        if (is_shifted)
            text_add(&row->text, SHIFT_OUT);
        text_add(&row->text, c);
        row->width++;
        return;
    }
    size_t place = place_of(row, column), present = strike_length(row->text.chars + place);
    if (no_backspaces || row->text.chars[place] == ' ')
        splice(&row->text, place, present, overstrike + 1);
    else
        splice(&row->text, place + present, 0, overstrike);
}

/* Without -f, text between two lines goes on the lower one. */
static Row *move(int halves)
{
    static bool is_between;
    if (keeps_half_lines || halves % 2 == 0)
        return page_move(halves);
    is_between = !is_between;
    return page_move(is_between ? halves + 1 : halves - 1);
}

static int halves_for_escape(int c)
{
    return c == LINE_UP ? -2 : c == HALF_UP ? -1 : c == HALF_DOWN;
}

void filter_by_columns(const char *options)
{
    no_backspaces = strchr(options, 'b') != NULL;
    keeps_half_lines = strchr(options, 'f') != NULL;
    no_tabs = strchr(options, 'x') != NULL;
    page_start(ROWS_HELD, print_row);
    Row *row = page_move(0);
    bool is_shifted = false;
    for (int c, column = 0; (c = getchar()) != EOF;) {
        if (c > ' ' && c != DELETE)
            strike(row, column++, c, is_shifted);
        else if (c == ' ' || c == '\t')
            column = c == ' ' ? column + 1 : (column | (TAB_WIDTH - 1)) + 1;
        else if (c == '\b')
            column -= column > 0;
        else if (c == SHIFT_OUT || c == SHIFT_IN)
            is_shifted = c == SHIFT_OUT;
        else if (c == ESCAPE || c == VERTICAL_TAB || c == '\n')
            row = move(c == '\n' ? 2 : c == ESCAPE ? halves_for_escape(getchar()) : -2);
        if (c == '\n' || c == '\r')
            column = 0;
    }
    start_output_row((page_finish() + 1) / 2 * 2);
}
