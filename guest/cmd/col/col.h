/* The latest rows of the page are held, so that the text can move back up to them. */
#pragma once
#include <text.h>

#define ESCAPE 033
#define SHIFT_OUT 016
#define SHIFT_IN 017
#define TAB_WIDTH 8
/* What follows ESCAPE. */
enum { LINE_UP = '7', HALF_UP = '8', HALF_DOWN = '9' };

typedef struct {
    Text text;
    int width; /* in columns */
} Row;

typedef void RowPrinter(const Row *row, long number);

/* page.c */
void page_start(int rows_held, RowPrinter *print);
/* Moves down, or up as far as rows are held, and returns the row that is reached. */
Row *page_move(int rows);
/* Prints the rows that are still held, and returns the number of the lowest that was reached. */
long page_finish(void);

/* The Seventh Edition's method, in columns.c, and that of the older ones, in overlay.c. */
void filter_by_columns(const char *options);
void filter_by_overlay(void);
