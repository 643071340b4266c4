/* Myers's method in linear space: search from both corners of the edit graph until the two
 * searches meet, part the problem there, and do the same to each half. */
#include "diff.h"
#include <alloc.h>
#include <stdlib.h>

/* A search from one corner, in its own coordinates, so that both run the same way. */
typedef struct {
    const unsigned *old, *new; /* the first lines it compares */
    int step;                  /* 1 or -1 */
    int *reach;                /* for each diagonal x - y: the furthest x, or UNREACHED */
} Search;

#define UNREACHED (-1)

static Lines *old_lines, *new_lines;
static int *forward_reach, *backward_reach;

static void start_search(Search *search, const Box *box, int step, int *storage)
{
    search->old = old_lines->hashes + box->x + (step > 0 ? 0 : box->width - 1);
    search->new = new_lines->hashes + box->y + (step > 0 ? 0 : box->height - 1);
    search->step = step;
    search->reach = storage + box->height + 1;
    for (int diagonal = -box->height - 1; diagonal <= box->width + 1; diagonal++)
        search->reach[diagonal] = UNREACHED;
    search->reach[0] = 0; /* the box has no equal lines at its corners */
}

/* Makes one more edit to get onto the diagonal, then follows equal lines along it. */
static int extend(Search *search, const Box *box, int diagonal)
{
    int x = search->reach[diagonal];
    int left = search->reach[diagonal - 1], above = search->reach[diagonal + 1];
    if (left != UNREACHED && left < box->width && left >= x)
        x = left + 1;
    if (above > x && above - diagonal <= box->height)
        x = above;
    while (x != UNREACHED && x < box->width && x - diagonal < box->height &&
           search->old[x * search->step] == search->new[(x - diagonal) * search->step])
        x++;
    return search->reach[diagonal] = x;
}

/* Advances every diagonal that `edits` can reach. If that meets the other search, shrinks the
 * box to the part before the meeting and returns true. */
static bool advance(Search *search, const Search *other, Box *box, int edits)
{
    int lowest = edits <= box->height ? -edits : -box->height + (edits - box->height) % 2;
    for (int diagonal = lowest; diagonal <= edits && diagonal <= box->width; diagonal += 2) {
        int x = extend(search, box, diagonal);
        int opposite = other->reach[box->width - box->height - diagonal];
        if (x != UNREACHED && opposite != UNREACHED && x + opposite >= box->width) {
            box->width = search->step > 0 ? x : box->width - x;
            box->height = search->step > 0 ? x - diagonal : box->height - (x - diagonal);
            return true;
        }
    }
    return false;
}

static void shrink_to_first_half(Box *box)
{
    Search forward, backward;
    start_search(&forward, box, 1, forward_reach);
    start_search(&backward, box, -1, backward_reach);
    int edits = 1;
    while (!advance(&forward, &backward, box, edits) && !advance(&backward, &forward, box, edits))
        edits++;
}

void trim_equal_lines(const Lines *old, const Lines *new, Box *box)
{
    for (; box->width > 0 && box->height > 0; box->width--, box->height--) {
        if (old->hashes[box->x] == new->hashes[box->y]) {
            box->x++;
            box->y++;
        } else if (old->hashes[box->x + box->width - 1] != new->hashes[box->y + box->height - 1]) {
            break;
        }
    }
}

static void mark_box(Box box)
{
    for (;;) {
        trim_equal_lines(old_lines, new_lines, &box);
        if (box.width == 0 || box.height == 0)
            break;
        Box half = box;
        shrink_to_first_half(&half);
        mark_box(half);
        box = (Box){box.x + half.width, box.width - half.width, box.y + half.height,
                    box.height - half.height};
    }
    for (int i = 0; i < box.width; i++)
        old_lines->changed[box.x + i] = true;
    for (int i = 0; i < box.height; i++)
        new_lines->changed[box.y + i] = true;
}

void mark_by_edit_graph(Lines *old, Lines *new, const Box *box)
{
    old_lines = old;
    new_lines = new;
    size_t diagonals = (size_t)box->width + box->height + 3;
    forward_reach = xresize(NULL, diagonals, sizeof(int));
    backward_reach = xresize(NULL, diagonals, sizeof(int));
    mark_box(*box);
    free(forward_reach);
    free(backward_reach);
}
