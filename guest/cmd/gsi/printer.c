/* Drives the terminal. The Sixth Edition sends everything at once. PWB saves up motions and changes
 * of mode, and adds delays. */
#include "gsi.h"
#include <edition.h>
#include <stdio.h>

#define LINE_STEPS 8
/* At twelve pitch a line feed is this many steps short of a line. */
#define SHORTFALL 2
#define TAB_BYTES 4
#define BYTES_A_DELAY 20
#define REVERSE_DELAYS 5
#define TRACTOR_LINES 3

static bool wants_plot, is_in_plot;
static int lines_owed; /* negative if they are upwards */
static int tabs, bytes, letters;

void send(int c, int count)
{
    if (count > 0 && is_in_plot != wants_plot) {
        putchar(PLOT);
        is_in_plot = wants_plot;
    }
    while (count-- > 0)
        putchar(c);
}

void toggle_plot_mode(void)
{
    wants_plot = !wants_plot;
    if (SIXTH) {
        putchar(PLOT);
        is_in_plot = wants_plot;
    }
}

bool is_plotting(void)
{
    return wants_plot;
}

void ring_bell(void)
{
    wants_plot = is_in_plot = false;
    putchar(BELL);
}

static void delay_after(int *count, int most)
{
    if (++*count >= most) {
        send('\0', most == 0 ? 2 : 1);
        *count = 0;
    }
}

void print_character(int c)
{
    bytes += c == '\t' ? 1 + TAB_BYTES : c != '\b';
    if (c == ' ' || c == '\t')
        letters = 0;
    if (!SIXTH && c == '\t')
        delay_after(&tabs, settings.most_tabs);
    else if (!SIXTH && c != ' ' && c != '\b')
        delay_after(&letters, settings.most_letters);
    send(c, 1);
}

/* At twelve pitch, three lines are four feeds, and any others are made up in plot mode. */
static void move_lines(int motion, int lines, int delays)
{
    int others = settings.is_twelve_pitch ? lines % 3 : 0;
    for (int feeds = settings.is_twelve_pitch ? lines / 3 * 4 : lines; feeds > 0; feeds--) {
        send(motion, 1);
        send('\0', delays);
    }
    if (others != 0) {
        send(motion, others);
        send(PLOT, 1);
        send(motion, others * SHORTFALL);
        send(PLOT, 1);
    }
}

void catch_up(void)
{
    if (lines_owed > 0) {
        send('\r', 1);
        move_lines(DOWN, lines_owed, 0);
        send('\0', !SIXTH && bytes > settings.most_bytes ? 1 + bytes / BYTES_A_DELAY : 0);
        tabs = bytes = letters = 0;
    } else if (lines_owed < 0) {
        move_lines(UP, -lines_owed, REVERSE_DELAYS);
        /* Going too far and coming back takes up the slack in a forms tractor. */
        send(UP, TRACTOR_LINES);
        send(DOWN, TRACTOR_LINES);
    }
    lines_owed = 0;
}

void feed_line(void)
{
    if (lines_owed < 0)
        catch_up();
    lines_owed++;
    if (SIXTH)
        catch_up();
}

void reverse_line(void)
{
    if (SIXTH) {
        toggle_plot_mode();
        send(UP, LINE_STEPS);
        toggle_plot_mode();
        return;
    }
    if (lines_owed > 0)
        catch_up();
    lines_owed--;
}
