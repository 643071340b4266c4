#include "page.h"

#include "error.h"
#include "image.h"

static page_t free_pages[MAX_PAGES];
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
    return free_pages[--free_count];
}

void page_free(page_t page)
{
    free_pages[free_count++] = page;
}
