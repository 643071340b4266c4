#include <stack.h>
#include <unistd.h>

#ifdef __pdp11__
#define PAGE_SIZE 8192U
#define STACK_FLOOR (6 * PAGE_SIZE) /* the stack never shrinks, so it must leave the heap enough */

static int touch_margin(void)
{
    volatile char margin[STACK_MARGIN];
    margin[0] = 0;
    return margin[0];
}

/* It grows down, and shares no page with the heap. Touching a page keeps the heap out of it. */
bool stack_has_room(void)
{
    static size_t claimed = 7 * PAGE_SIZE;
    char here;
    size_t page = ((size_t)&here - STACK_MARGIN) & -PAGE_SIZE;
    if (page >= claimed)
        return true;
    if (page < STACK_FLOOR || page < (size_t)sbrk(0))
        return false;
    touch_margin();
    claimed = page;
    return true;
}
#else
/* It grows up, to end at 63K. */
bool stack_has_room(void)
{
    char here;
    return (size_t)&here < 63 * 1024U - STACK_MARGIN;
}
#endif
