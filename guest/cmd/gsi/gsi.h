/* The GSI 300 has a plot mode, in which a space, backspace, line feed or vertical tab moves by a
 * small step, and printing does not move at all. */
#pragma once
#include <stdbool.h>

#define PLOT 006 /* enters or leaves plot mode */
#define BELL 007 /* leaves it */
#define UP 013
#define DOWN '\n'

typedef struct {
    bool is_twelve_pitch;
    int half_line; /* in steps */
    /* A null gives the terminal time after so many tabs, bytes in a line, or letters in a row. */
    int most_tabs, most_bytes, most_letters;
} Settings;

extern Settings settings;

/* printer.c */
void toggle_plot_mode(void);
bool is_plotting(void);
void ring_bell(void);
void send(int c, int count);
/* A character of the text, which may need a delay. */
void print_character(int c);
/* Whole lines are saved up, until `catch_up` or a motion the other way. */
void feed_line(void);
void reverse_line(void);
void catch_up(void);

/* greek.c. Draws what the Teletype 37 prints for `c` when it is shifted out. */
void draw_special(int c);
