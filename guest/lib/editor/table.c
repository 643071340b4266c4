/* The table has a gap at the place of the last change, so a run of changes moves little. It is
 * kept in pages, so it can grow until memory is full without ever being copied. */
#include "store.h"
#include <alloc.h>
#include <editor.h>

#define PAGE_SHIFT 7
#define PAGE_LINES (1 << PAGE_SHIFT)
#define MAX_PAGES 255 /* line numbers are ints */

int last_line;

static Line *pages[MAX_PAGES];
static int page_count;
static int gap_start, gap_size;

static Line *slot(int index)
{
    return &pages[index >> PAGE_SHIFT][index & (PAGE_LINES - 1)];
}

Line *table_line(int number)
{
    return slot(number <= gap_start ? number - 1 : number - 1 + gap_size);
}

static void move_gap(int after)
{
    if (gap_size == 0)
        gap_start = after;
    for (; gap_start < after; gap_start++)
        *slot(gap_start) = *slot(gap_start + gap_size);
    for (; gap_start > after; gap_start--)
        *slot(gap_start - 1 + gap_size) = *slot(gap_start - 1);
}

static void add_page(void)
{
    if (page_count == MAX_PAGES)
        out_of_memory();
    Line *page = xmalloc(PAGE_LINES * sizeof *page);
    pages[page_count++] = page;
    gap_start = last_line;
    gap_size = PAGE_LINES;
}

void table_insert(int after, const Line *line)
{
    if (gap_size == 0)
        add_page();
    move_gap(after);
    *slot(gap_start++) = *line;
    gap_size--;
    last_line++;
}

void table_remove(int first, int last)
{
    move_gap(first - 1);
    gap_size += last - first + 1;
    last_line -= last - first + 1;
}
