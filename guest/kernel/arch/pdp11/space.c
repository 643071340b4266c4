/* A process's address space.
 *
 * Pages below the break are allocated at once, so that a lack of memory is an error from a call,
 * but each is cleared and mapped only as far as it has been touched. The stack likewise grows in
 * small steps. So exec clears, and fork copies, only what is in use. */
#include <string.h>

#include "context.h"
#include "error.h"
#include "page.h"

#define HARDWARE_MAP ((volatile struct map *)0177600)

/* A page descriptor register, less its length. */
#define READ_ONLY 02
#define WRITABLE 06
#define GROWS_DOWN 010

#define FILL_STEP 1024
#define STACK_STEP 512
#define STACK_SLACK 1280 /* how far below sp the Seventh Edition lets a program reach */

#define round_up(size) (((size) + CLICK - 1) & ~(CLICK - 1))
#define round_down(size) ((size) & ~(CLICK - 1))
#define descriptor_upto(size, access) ((size) ? ((size) - 1) / CLICK << 8 | (access) : 0)
#define descriptor_from(offset) ((offset) / CLICK << 8 | WRITABLE | GROWS_DOWN)

/* Without separate spaces, the text's registers repeat the data's. */
static void describe(struct context *context, unsigned page, unsigned descriptor)
{
    context->map.data_descriptor[page] = descriptor;
    if (!context->separate) {
        context->map.text_descriptor[page] = descriptor;
        context->map.text_address[page] = context->map.data_address[page];
    }
}

/* Changes the current process's page, in the hardware too. */
static void remap(unsigned page, unsigned descriptor)
{
    describe(CONTEXT, page, descriptor);
    HARDWARE_MAP->data_descriptor[page] = descriptor;
    HARDWARE_MAP->data_address[page] = CONTEXT->map.data_address[page];
    HARDWARE_MAP->text_descriptor[page] = CONTEXT->map.text_descriptor[page];
    HARDWARE_MAP->text_address[page] = CONTEXT->map.text_address[page];
}

static void clear(unsigned page, unsigned from, unsigned to)
{
    KERNEL_DATA_ADDRESS[4] = CONTEXT->map.data_address[page];
    memset(USER_WINDOW + from, 0, to - from);
}

/* How much of a page lies below an address that is not below the page. */
static unsigned part_below(unsigned page, address_t end)
{
    return page_of(end) > page ? PAGE_SIZE : end & IN_PAGE;
}

/* Maps a page up to `size` or the break. False if that adds nothing. */
static bool fill(unsigned page, unsigned size)
{
    unsigned limit = part_below(page, CONTEXT->data_end), filled = CONTEXT->filled[page];

    size = size < limit ? round_up(size) : limit;
    if (size <= filled)
        return false;
    clear(page, filled, size);
    CONTEXT->filled[page] = size;
    remap(page, descriptor_upto(size, WRITABLE));
    return true;
}

/* Extends the stack down to a click, with pages that the caller has reserved. */
static void lower_stack(address_t start)
{
    while (CONTEXT->stack_start != start) {
        unsigned page = page_of(CONTEXT->stack_start - 1);
        unsigned to = ((CONTEXT->stack_start - 1) & IN_PAGE) + 1;
        unsigned from = page_of(start) == page ? start & IN_PAGE : 0;
        if (to == PAGE_SIZE)
            CONTEXT->map.data_address[page] = page_take();
        clear(page, from, to);
        remap(page, descriptor_from(from));
        CONTEXT->stack_start -= to - from;
    }
}

static bool grow_stack(address_t wanted)
{
    address_t floor = pages_for(CONTEXT->data_end) << PAGE_SHIFT;

    if (floor == 0)
        floor = PAGE_SIZE; /* a stack_start of 0 means no stack */
    if (wanted < floor)
        return false;
    wanted = wanted - floor > STACK_STEP ? round_down(wanted - STACK_STEP) : floor;
    if (!page_reserve(page_of(CONTEXT->stack_start) - page_of(wanted)))
        return false;
    lower_stack(wanted);
    return true;
}

static address_t stack_reach(void)
{
    address_t sp = user_sp();

    return sp > STACK_SLACK ? sp - STACK_SLACK : CONTEXT->stack_start;
}

bool space_touch(address_t address)
{
    if (address < CONTEXT->data_end)
        return address >= CONTEXT->data_start &&
               fill(page_of(address), (address & IN_PAGE) + FILL_STEP);
    return address >= stack_reach() && grow_stack(address);
}

/* The hardware names the page of an abort but not the address, so the instruction is retried
 * until it succeeds or the page has no more to give. */
bool space_extend(unsigned page)
{
    if (page < pages_for(CONTEXT->data_end))
        return page >= page_of(CONTEXT->data_start) &&
               fill(page, CONTEXT->filled[page] + FILL_STEP);
    address_t sp = user_sp(), reach = stack_reach();
    if (page < page_of(reach) || reach >= CONTEXT->stack_start)
        return false;
    return grow_stack(sp < CONTEXT->stack_start ? sp : CONTEXT->stack_start - 1);
}

bool space_set_break(address_t end)
{
    if (end > LAST_PAGE)
        return fail_false(ENOMEM);
    end = end < CONTEXT->data_start ? CONTEXT->data_start : round_up(end);
    unsigned have = pages_for(CONTEXT->data_end), need = pages_for(end);
    if (need > page_of(CONTEXT->stack_start) || (need > have && !page_reserve(need - have)))
        return fail_false(ENOMEM);
    CONTEXT->data_end = end;
    for (unsigned page = have; page < need; page++)
        CONTEXT->map.data_address[page] = page_take();
    for (unsigned page = page_of(end); page < have; page++) {
        unsigned kept = page < need ? end & IN_PAGE : 0;
        if (CONTEXT->filled[page] > kept) {
            CONTEXT->filled[page] = kept;
            remap(page, descriptor_upto(kept, WRITABLE));
        }
        if (page >= need)
            page_free(CONTEXT->map.data_address[page]);
    }
    return true;
}

void space_release(void)
{
    const page_t *pages = CONTEXT->map.data_address;

    for (unsigned page = page_of(CONTEXT->data_start); page << PAGE_SHIFT < CONTEXT->data_end;
         page++)
        page_free(pages[page]);
    for (unsigned page = page_of(CONTEXT->stack_start); page && page < SPACE_PAGES; page++)
        page_free(pages[page]);
}

unsigned space_size(int slot)
{
    const struct context *context = (const struct context *)page_map(context_page(slot));

    return (context->data_end - context->data_start + 511) / 512 +
           (511 - context->stack_start) / 512;
}

/* Gives the child a page of its own, with the same bytes between two offsets. */
static void copy_page(page_t child_context, unsigned page, unsigned from, unsigned to,
                      unsigned descriptor)
{
    page_t copy = page_take();

    KERNEL_DATA_ADDRESS[4] = CONTEXT->map.data_address[page];
    memcpy(page_map(copy) + from, USER_WINDOW + from, to - from);
    struct context *child = (struct context *)page_map(child_context);
    child->map.data_address[page] = copy;
    describe(child, page, descriptor);
}

bool space_copy(page_t child_context)
{
    unsigned first = page_of(CONTEXT->data_start), end = pages_for(CONTEXT->data_end);
    address_t sp = user_sp(), stack = CONTEXT->stack_start;

    if (sp > stack && sp - stack > STACK_STEP) /* nothing below sp is live */
        stack = round_down(sp - STACK_STEP / 2);
    if (!page_reserve(end - first + SPACE_PAGES - page_of(stack)))
        return false;
    struct context *child = (struct context *)page_map(child_context);
    child->stack_start = stack;
    for (unsigned page = page_of(CONTEXT->stack_start); page < page_of(stack); page++)
        describe(child, page, 0);
    for (unsigned page = first; page < end; page++)
        copy_page(child_context, page, 0, CONTEXT->filled[page],
                  CONTEXT->map.data_descriptor[page]);
    for (unsigned page = page_of(stack), from = stack & IN_PAGE; page < SPACE_PAGES;
         page++, from = 0)
        copy_page(child_context, page, from, PAGE_SIZE, descriptor_from(from));
    return true;
}

static void map_text(const struct program *program)
{
    struct map *map = &CONTEXT->map;

    for (unsigned page = 0, left = program->text_size; left; page++) {
        unsigned size = left < PAGE_SIZE ? left : PAGE_SIZE;
        map->text_address[page] = program->pages[page];
        map->text_descriptor[page] = descriptor_upto(size, READ_ONLY);
        if (!program->separate) {
            map->data_address[page] = map->text_address[page];
            map->data_descriptor[page] = map->text_descriptor[page];
            CONTEXT->filled[page] = size;
        }
        left -= size;
    }
}

/* In the program's pages the data follows the text, so each page of it may come from two. */
static void copy_data(const struct program *program, unsigned page, unsigned size)
{
    const page_t *source =
        program->pages + page_of(program->text_size) + page - page_of(program->data_start);
    unsigned skip = program->text_size & IN_PAGE;
    unsigned span = size < PAGE_SIZE - skip ? size : PAGE_SIZE - skip;

    KERNEL_DATA_ADDRESS[4] = CONTEXT->map.data_address[page];
    memcpy(USER_WINDOW, page_map(source[0]) + skip, span);
    if (span < size)
        memcpy(USER_WINDOW + span, page_map(source[1]), size - span);
    CONTEXT->filled[page] = size;
    describe(CONTEXT, page, descriptor_upto(size, WRITABLE));
    fill(page, size + FILL_STEP / 2);
}

bool space_replace(const struct program *program, unsigned stack_size)
{
    address_t stack = round_down(-(stack_size + STACK_STEP));
    unsigned first = page_of(program->data_start), end = pages_for(program->bss_end);

    if (end > page_of(stack) || !page_reserve(end - first + SPACE_PAGES - page_of(stack)))
        return fail_false(ENOMEM);
    space_release();
    memset(&CONTEXT->map, 0,
           sizeof CONTEXT->map.text_descriptor + sizeof CONTEXT->map.data_descriptor);
    memset(CONTEXT->filled, 0, sizeof CONTEXT->filled);
    CONTEXT->separate = program->separate;
    CONTEXT->data_start = program->data_start;
    CONTEXT->data_end = round_up(program->bss_end);
    CONTEXT->stack_start = 0;
    map_text(program);
    for (unsigned page = first; page < end; page++) {
        CONTEXT->map.data_address[page] = page_take();
        if (page << PAGE_SHIFT < program->data_end)
            copy_data(program, page, part_below(page, program->data_end));
    }
    lower_stack(stack);
    map_load();
    return true;
}
