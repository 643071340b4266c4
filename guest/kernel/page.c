#include "page.h"

#include "error.h"
#include "image.h"

static page_t first_free;
static unsigned free_count;

bool page_reserve(unsigned count)
{
    while (free_count < count) {
        if (!image_evict())
            return fail_false(ENOMEM);
    }
    return true;
}

page_t page_take(void)
{
    page_t page = first_free;

    first_free = page_relink(page, 0);
    free_count--;
    return page;
}

void page_free(page_t page)
{
    page_relink(page, first_free);
    first_free = page;
    free_count++;
}
