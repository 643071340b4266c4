/* The Sixth Edition's and PWB's method. A row keeps its control characters, and a later pass over it
 * replaces the characters that it prints on. Moving to a row puts the carriage at its start. */
#include "col.h"

#define ROWS_HELD 102

static Text *line;
static size_t place;

static void print_row(const Row *row, long number)
{
    (void)number;
    text_write_line(&row->text, stdout);
}

static void move(int rows)
{
    line = &page_move(rows)->text;
    place = 0;
}

/* Passes what an earlier pass left here that does not advance the carriage. */
static void skip_overstrikes(void)
{
    for (int behind = 0; place < line->length || behind > 0; place++) {
        if (place >= line->length)
            text_add(line, ' ');
        int c = line->chars[place];
        if (c == ESCAPE)
            place += place + 1 < line->length;
        else if (c == '\b')
            behind++;
        else if (c != SHIFT_IN && c != SHIFT_OUT && behind-- == 0)
            return;
    }
}

static void strike(int c)
{
    if (place < line->length)
        skip_overstrikes();
    if (place == line->length)
        text_add(line, c);
    else if (c != ' ')
        line->chars[place] = c;
    place++;
}

static void escape(int c)
{
    if (c == LINE_UP) {
        move(-1);
    } else if (c != EOF) {
        strike(ESCAPE);
        strike(c);
    }
}

void filter_by_overlay(void)
{
    page_start(ROWS_HELD, print_row);
    move(0);
    for (int c; (c = getchar()) != EOF;) {
        if (c == '\n' || c == '\r') {
            move(c == '\n');
        } else if (c == ESCAPE) {
            escape(getchar());
        } else if (c == '\t') {
            do
                strike(' ');
            while (place % TAB_WIDTH != 0);
        } else if (c != '\0') {
            strike(c);
        }
    }
    page_finish();
}
