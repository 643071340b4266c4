/* The method of Hunt and McIlroy. The old lines are taken in order. For each length, it keeps the
 * common subsequence of that length that ends earliest among the new lines. Only pairs of equal
 * lines cost anything, so unlike files are the quickest. */
#include "diff.h"
#include <edition.h>
#include <stdlib.h>

#define BUCKETS 512
#define BATCH_SIZE 100
#define NONE (-1)

/* A pair of equal lines, counted within the box, that ends a common subsequence. */
typedef struct Pair {
    int x, y;
    const struct Pair *before;
} Pair;

typedef struct Batch {
    struct Batch *older;
    Pair pairs[BATCH_SIZE];
} Batch;

static const Pair empty = {NONE, NONE, NULL};

static Batch *batch;
static int unused; /* pairs of that batch */

/* The new lines, chained in order within each bucket of hashes. */
static const unsigned *new_hashes;
static int first_in_bucket[BUCKETS], *next_in_bucket;

static const Pair **ends; /* by length */
static int longest;

static const Pair *new_pair(int x, int y, const Pair *before)
{
    if (unused == 0) {
        Batch *fresh = malloc(sizeof *fresh);
        if (!fresh)
            return NULL;
        fresh->older = batch;
        batch = fresh;
        unused = BATCH_SIZE;
    }
    Pair *pair = &batch->pairs[--unused];
    pair->x = x;
    pair->y = y;
    pair->before = before;
    return pair;
}

static void chain_new_lines(int count)
{
    for (int i = 0; i < BUCKETS; i++)
        first_in_bucket[i] = NONE;
    for (int y = count - 1; y >= 0; y--) {
        int *first = &first_in_bucket[new_hashes[y] & (BUCKETS - 1)];
        next_in_bucket[y] = *first;
        *first = y;
    }
}

/* The least length, from `low` on, whose subsequence does not end before `y`. */
static int length_reaching(int y, int low)
{
    int high = longest + 1;
    if (ends[longest]->y < y)
        return high;
    while (low < high) {
        int middle = (low + high) >> 1;
        if (ends[middle]->y < y)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A pair must build on what earlier old lines left, so the end that this line last displaced is kept
 * at hand. The Sixth Edition did not do that, and so sometimes found more changes than there were. */
static bool take_old_line(int x, unsigned hash)
{
    const Pair *displaced = &empty;
    int length = 0;
    for (int y = first_in_bucket[hash & (BUCKETS - 1)]; y != NONE; y = next_in_bucket[y]) {
        if (new_hashes[y] != hash || (!SIXTH && y <= displaced->y))
            continue;
        int found = length_reaching(y, length + 1);
        if (found <= longest && ends[found]->y == y)
            continue;
        const Pair *pair = new_pair(x, y, !SIXTH && found == length + 1 ? displaced : ends[found - 1]);
        if (!pair)
            return false;
        length = found;
        displaced = ends[length];
        ends[length] = pair;
        if (length > longest) {
            longest = length;
            break;
        }
    }
    return true;
}

static void mark_all_but_longest(bool *old_changed, bool *new_changed, const Box *box)
{
    for (int x = 0; x < box->width; x++)
        old_changed[x] = true;
    for (int y = 0; y < box->height; y++)
        new_changed[y] = true;
    for (const Pair *pair = ends[longest]; pair != &empty; pair = pair->before) {
        if (pair->before->x != pair->x)
            old_changed[pair->x] = new_changed[pair->y] = false;
    }
}

bool mark_by_candidates(Lines *old, Lines *new, const Box *box)
{
    new_hashes = new->hashes + box->y;
    next_in_bucket = calloc(box->height + 1, sizeof *next_in_bucket);
    ends = calloc(box->height + 2, sizeof *ends);
    bool fits = next_in_bucket && ends;
    if (fits) {
        chain_new_lines(box->height);
        ends[0] = &empty;
    }
    for (int x = 0; fits && x < box->width; x++)
        fits = take_old_line(x, old->hashes[box->x + x]);
    if (fits)
        mark_all_but_longest(old->changed + box->x, new->changed + box->y, box);
    for (Batch *older; batch; batch = older) {
        older = batch->older;
        free(batch);
    }
    free(ends);
    free(next_in_bucket);
    return fits;
}
