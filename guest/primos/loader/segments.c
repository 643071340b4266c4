#include "segments.h"

#include "../system/codes.h"

/* They are lent in turn, and so need not be given back: the loader holds at most four at once. */
enum { FIRST_LENT = 04070, LENT_COUNT = 8 };
#define CHUNK 512

static void clear(unsigned segment)
{
    static const unsigned zeros[CHUNK];
    unsigned word = 0;

    do
        far_write(FAR(segment, word), zeros, CHUNK);
    while ((word += CHUNK) != 0);
}

int get_segments(const Argument *a)
{
    enum { KEY, START, WANTED, NUMBERS, GIVEN };
    static unsigned long lent;
    int wanted = get(a[WANTED]);

    if (wanted > LENT_COUNT / 2)
        return E_NO_ROOM;
    for (int i = 0; i < wanted; i++, lent++) {
        unsigned segment = FIRST_LENT + (unsigned)lent % LENT_COUNT;
        if (lent >= LENT_COUNT)
            clear(segment);
        far_put(a[NUMBERS].at + i, segment);
    }
    put(a[GIVEN], wanted);
    return 0;
}
