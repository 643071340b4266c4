/* Moving bytes to and from the current process, a page at a time through kernel page 4. */
#include <string.h>

#include "context.h"
#include "error.h"

/* Shows the page that holds an address, and returns how many bytes from there are the process's. */
static unsigned reach(address_t address)
{
    unsigned page = page_of(address), offset = address & IN_PAGE;

    do {
        unsigned limit = address >= CONTEXT->stack_start ? PAGE_SIZE : CONTEXT->filled[page];
        if (offset < limit) {
            KERNEL_DATA_ADDRESS[4] = CONTEXT->map.data_address[page];
            return limit - offset;
        }
    } while (space_touch(address));
    return 0;
}

bool copy_in_by_pages(void *to, address_t from, unsigned count)
{
    for (unsigned span; (span = reach(from)) < count; count -= span) {
        memcpy(to, USER_WINDOW + (from & IN_PAGE), span);
        to = (char *)to + span;
        from += span;
        if (!span || !from)
            return fail_false(EFAULT);
    }
    memcpy(to, USER_WINDOW + (from & IN_PAGE), count);
    return true;
}

bool copy_out_by_pages(address_t to, const void *from, unsigned count)
{
    if (to < CONTEXT->data_start)
        return fail_false(EFAULT);
    for (unsigned span; (span = reach(to)) < count; count -= span) {
        memcpy(USER_WINDOW + (to & IN_PAGE), from, span);
        from = (const char *)from + span;
        to += span;
        if (!span || !to)
            return fail_false(EFAULT);
    }
    memcpy(USER_WINDOW + (to & IN_PAGE), from, count);
    return true;
}

unsigned copy_string_in(char *to, address_t from, unsigned room)
{
    char *next = to;

    while (room) {
        unsigned span = reach(from);
        if (!span || (!from && next != to))
            return fail_false(EFAULT);
        if (span > room)
            span = room;
        char *end = copy_through_nul(next, USER_WINDOW + (from & IN_PAGE), span);
        if (end)
            return end - to;
        next += span;
        from += span;
        room -= span;
    }
    return fail_false(E2BIG);
}
