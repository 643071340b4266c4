/* Moving words to and from the current process. Ring 0 reaches its segment directly, once it is mapped. */
#include "context.h"
#include "error.h"

/* Where the mapped words around an address end, after mapping as far as it. 0 if it is not the process's. */
static address_t limit_at(address_t address)
{
    if (address < CONTEXT->data_top)
        return CONTEXT->data_top;
    if (address >= STACK_START && address < CONTEXT->stack_top)
        return CONTEXT->stack_top;
    return space_touch(address) ? limit_at(address) : 0;
}

static bool reach(address_t first, unsigned count)
{
    address_t last = first + count - 1;

    if (count == 0 || (last >= first && limit_at(last) && (first >= STACK_START || last < STACK_START)))
        return true;
    return fail_false(EFAULT);
}

bool copy_in(void *to, address_t from, unsigned count)
{
    if (!reach(from, count))
        return false;
    read_user(to, from, count);
    return true;
}

bool copy_bytes_in(void *to, address_t from, unsigned count)
{
    if (!reach(from, count))
        return false;
    read_user_bytes(to, from, count);
    return true;
}

bool copy_out(address_t to, const void *from, unsigned count)
{
    if (!reach(to, count))
        return false;
    write_user(to, from, count);
    return true;
}

unsigned copy_string_in(char *to, address_t from, unsigned room)
{
    for (unsigned done = 0; done < room;) {
        address_t limit = limit_at(from + done);
        if (!limit)
            return fail_false(EFAULT);
        unsigned span = limit - (from + done);
        if (span > room - done)
            span = room - done;
        unsigned size = read_user_string(to + done, from + done, span);
        if (size)
            return done + size;
        done += span;
    }
    return fail_false(E2BIG);
}
