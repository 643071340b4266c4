/* A process's two segments.
 *
 * Pages below the break are allocated at once, so that a lack of memory is an error from a call, but
 * they are cleared and mapped a leaf at a time, as they are touched. So is the stack. */
#include <string.h>

#include "context.h"
#include "error.h"
#include "page.h"
#include "process.h"

#define STACK_PAGE page_of(STACK_START)
#define SEGMENT_PAGES 8
#define EVERY_LEAF ((far_t)1 << 16) /* ITLB of this drops all translations */

#define leaf_at(context, address) \
    ((context)->pages[page_of(address)] * LEAVES_PER_PAGE + (((address) & IN_PAGE) >> LEAF_SHIFT))

/* Maps the leaf that starts at `address`, and clears it from word `kept` on. */
static void map_leaf(struct context *context, address_t address, unsigned kept)
{
    unsigned leaf = leaf_at(context, address);

    context->data_map[address >> LEAF_SHIFT] = PRESENT + leaf;
    if (kept < LEAF_SIZE)
        far_clear(far_leaf(leaf, kept), LEAF_SIZE - kept);
}

bool space_touch(address_t address)
{
    if (address < CONTEXT->data_end) {
        for (; CONTEXT->data_top <= address; CONTEXT->data_top += LEAF_SIZE)
            map_leaf(CONTEXT, CONTEXT->data_top, 0);
        return true;
    }
    if (address < STACK_START || address >= STACK_END)
        return false;
    for (; CONTEXT->stack_top <= address; CONTEXT->stack_top += LEAF_SIZE) {
        page_t *page = &CONTEXT->pages[page_of(CONTEXT->stack_top)];
        if (!*page && !page_reserve(1))
            return false;
        if (!*page)
            *page = page_take();
        map_leaf(CONTEXT, CONTEXT->stack_top, 0);
    }
    return true;
}

void space_forget(void)
{
    if (is_wide_process()) {
        forget_leaves(EVERY_LEAF, 1);
        return;
    }
    forget_leaves((far_t)USER_TEXT << 16, CONTEXT->text_leaves);
    forget_leaves((far_t)USER_DATA << 16, CONTEXT->data_top >> LEAF_SHIFT);
    forget_leaves((far_t)USER_DATA << 16 | STACK_START, (CONTEXT->stack_top - STACK_START) >> LEAF_SHIFT);
}

static void free_pages(page_t *page, const page_t *end)
{
    for (; page < end; page++) {
        if (*page)
            page_free(*page);
        *page = 0;
    }
}

bool space_set_break(address_t end)
{
    unsigned have = pages_for(CONTEXT->data_end), need = pages_for(end);

    if (end > STACK_START || (need > have && !page_reserve(need - have)))
        return fail_false(ENOMEM);
    for (; have < need; have++)
        CONTEXT->pages[have] = page_take();
    address_t old_end = CONTEXT->data_end;
    CONTEXT->data_end = end;
    address_t top = leaves_for(end) << LEAF_SHIFT;
    if (top < CONTEXT->data_top) {
        space_forget();
        memset(CONTEXT->data_map + (top >> LEAF_SHIFT), 0, (CONTEXT->data_top - top) >> LEAF_SHIFT);
        CONTEXT->data_top = top;
    }
    if (end < CONTEXT->data_top && end < old_end)
        far_clear(far_pointer(CONTEXT->data.segment, end), CONTEXT->data_top - end);
    free_pages(CONTEXT->pages + need, CONTEXT->pages + have);
    return true;
}

void space_release(void)
{
    free_pages(CONTEXT->pages, CONTEXT->pages + SEGMENT_PAGES);
    if (is_wide_process())
        segments_release(current->slot);
}

unsigned space_size(int slot)
{
    struct context context;

    far_copy(far_pointer(KERNEL_DATA, (size_t)&context), far_leaf(context_leaf((unsigned)slot), 0), sizeof context);
    return (context.data_end + 511) / 512 + (context.stack_top - STACK_START) / 512;
}

/* Gives `context` pages for the words from `start` to `end`, and maps them. Returns how far. */
static address_t populate(struct context *context, address_t start, address_t end, const page_t *source)
{
    address_t at = start;

    for (; at < end; at += LEAF_SIZE) {
        unsigned count = end - at < LEAF_SIZE ? end - at : LEAF_SIZE;
        map_leaf(context, at, count);
        far_copy(far_leaf(leaf_at(context, at), 0), far_page(source[page_of(at)], at & IN_PAGE), count);
    }
    return at;
}

static void take_pages(page_t *page, unsigned count)
{
    while (count--)
        *page++ = page_take();
}

bool space_copy(struct context *child, int slot)
{
    address_t data = CONTEXT->data_end < CONTEXT->data_top ? CONTEXT->data_end : CONTEXT->data_top;
    address_t stack = CONTEXT->stack_top, free;

    /* Nothing beyond the stack's free pointer is live. */
    if (copy_in(&free, 1, 1) && free > STACK_START && free < stack)
        stack = free;
    unsigned data_pages = pages_for(CONTEXT->data_end), stack_pages = pages_for(stack - STACK_START);
    if (!page_reserve(data_pages + stack_pages + is_wide_process()))
        return false;
    if (is_wide_process())
        segments_make(slot);
    memset(child->data_map, 0, sizeof child->data_map);
    memset(child->pages, 0, sizeof child->pages);
    take_pages(child->pages, data_pages);
    take_pages(child->pages + STACK_PAGE, stack_pages);
    child->data_top = populate(child, 0, data, CONTEXT->pages);
    child->stack_top = populate(child, STACK_START, stack, CONTEXT->pages);
    return true;
}

bool space_replace(const struct program *program, unsigned stack_size)
{
    unsigned data_pages = pages_for(program->bss_end), stack_pages = pages_for(stack_size);

    if (!page_reserve(data_pages + stack_pages + program->is_wide))
        return false;
    space_forget();
    space_release();
    if (program->is_wide)
        segments_make(current->slot);
    segments_select(current->slot);
    CONTEXT->data.segment = program->is_wide ? WIDE_DATA : USER_DATA;
    memset(CONTEXT, 0, sizeof CONTEXT->text_map + sizeof CONTEXT->data_map);
    CONTEXT->text_leaves = leaves_for(program->text_size);
    for (unsigned i = 0; i < CONTEXT->text_leaves; i++)
        CONTEXT->text_map[i] = PRESENT + program->pages[i / LEAVES_PER_PAGE] * LEAVES_PER_PAGE + i % LEAVES_PER_PAGE;
    take_pages(CONTEXT->pages, data_pages);
    take_pages(CONTEXT->pages + STACK_PAGE, stack_pages);
    CONTEXT->data_end = program->bss_end;
    CONTEXT->data_top = populate(CONTEXT, 0, program->data_end, program->pages + pages_for(program->text_size));
    CONTEXT->stack_top = STACK_START;
    return space_touch(STACK_START + stack_size - 1);
}
