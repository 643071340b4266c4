/* gsi [+12] [-n] [-dt,l,c] */
#include "gsi.h"
#include <ctype.h>
#include <edition.h>
#include <sgtty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ESCAPE 033
#define SHIFT_OUT 016
#define SHIFT_IN 017
/* What follows ESCAPE. */
enum { LINE_UP = '7', HALF_UP = '8', HALF_DOWN = '9' };

Settings settings = {.half_line = 4, .most_tabs = 3, .most_bytes = 90, .most_letters = 20};

static struct sgttyb old_modes;
static bool is_terminal;

/* nroff may stop after a line for the paper to be changed, so all is sent before waiting for more. */
static int next_byte(void)
{
    static char block[BUFSIZ];
    static int length, place;
    if (place >= length) {
        if (length > 0 && block[length - 1] == '\n') {
            catch_up();
            fflush(stdout);
        }
        place = 0;
        length = read(STDIN_FILENO, block, BUFSIZ);
    }
    return length > 0 ? block[place++] & 0377 : EOF;
}

static void escape(int c)
{
    if (c == LINE_UP) {
        reverse_line();
        return;
    }
    catch_up();
    toggle_plot_mode();
    send(c == HALF_UP ? UP : DOWN, c == HALF_UP || c == HALF_DOWN ? settings.half_line : 0);
    toggle_plot_mode();
}

static void translate(int c)
{
    if (c == '\n' && !is_plotting()) {
        feed_line();
        return;
    }
    if (c == ESCAPE) {
        escape(next_byte());
        return;
    }
    catch_up();
    if (c == PLOT) {
        toggle_plot_mode();
    } else if (c == BELL) {
        ring_bell();
    } else if (c == SHIFT_OUT) {
        while ((c = next_byte()) != SHIFT_IN && c != EOF)
            draw_special(c);
    } else {
        print_character(c);
    }
}

static void read_delays(char *list)
{
    int *const delays[] = {&settings.most_tabs, &settings.most_bytes, &settings.most_letters};
    for (size_t i = 0; i < sizeof delays / sizeof *delays; i++) {
        if (isdigit(*list))
            *delays[i] = strtol(list, &list, 10);
        if (*list++ != ',')
            break;
    }
}

static void read_option(char *option)
{
    if (strncmp(option, "+12", 3) == 0)
        settings.is_twelve_pitch = true;
    else if (strncmp(option, "-d", 2) == 0)
        read_delays(option + 2);
    else if (option[0] == '-' && option[1] >= '1' && option[1] <= '9')
        settings.half_line = option[1] - '0';
}

static void leave(int signal_number)
{
    (void)signal_number;
    if (!SIXTH)
        ring_bell();
    fflush(stdout);
    if (is_terminal)
        stty(STDOUT_FILENO, &old_modes);
    exit(0);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc && !SIXTH; i++)
        read_option(argv[i]);
    is_terminal = gtty(STDOUT_FILENO, &old_modes) == 0;
    if (signal(SIGINT, SIG_IGN) != SIG_IGN)
        signal(SIGINT, leave);
    if (is_terminal) {
        /* A step down must not bring a carriage return with it. */
        struct sgttyb modes = old_modes;
        modes.sg_flags &= ~CRMOD;
        stty(STDOUT_FILENO, &modes);
    }
    for (int c; (c = next_byte()) != EOF;)
        translate(c);
    catch_up();
    leave(0);
}
