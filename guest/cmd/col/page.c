/* A ring of rows. One is printed when its place is needed for another. */
#include "col.h"
#include <alloc.h>

static Row *ring;
static int ring_size;
static RowPrinter *print_row;
static long top, current, bottom;

void page_start(int rows_held, RowPrinter *print)
{
    ring = xcalloc(rows_held, sizeof *ring);
    ring_size = rows_held;
    print_row = print;
}

static void release_top_row(void)
{
    Row *row = &ring[top % ring_size];
    print_row(row, top++);
    text_free(&row->text);
    row->width = 0;
}

Row *page_move(int rows)
{
    current += rows;
    if (current < top)
        current = top;
    if (current > bottom)
        bottom = current;
    while (bottom - top >= ring_size)
        release_top_row();
    return &ring[current % ring_size];
}

long page_finish(void)
{
    while (top < bottom || (top == bottom && ring[top % ring_size].text.length != 0))
        release_top_row();
    return top;
}
