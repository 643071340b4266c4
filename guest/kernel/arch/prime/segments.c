/* The further segments of a wide process: one that holds programs written for PRIMOS.
 *
 * Such a process has a page of tables: three of segment descriptors, and a page map for each further
 * segment. Those segments allow everything, and gain a page of zeros wherever they are touched. */
#include <string.h>

#include "context.h"
#include "page.h"

/* Segments 4000 to 4077, 2030 to 2037, and 6002. */
enum { PRIVATE_COUNT = 0100, FIRST_SHARED = 02030, SHARED_COUNT = 8, COMMAND_STACK = 06002 };
#define MAP_COUNT (PRIVATE_COUNT + SHARED_COUNT + 1)
#define MOST_PAGES 320 /* of all wide processes together, so that they leave room for other users */
#define entries_to(segment) (((segment) & 01777) + 1)

struct tables {
    unsigned maps[MAP_COUNT][LEAVES_PER_SEGMENT];
    struct descriptor from_2000[entries_to(FIRST_SHARED + SHARED_COUNT - 1)];
    struct descriptor from_4000[entries_to(WIDE_DATA)];
    struct descriptor from_6000[entries_to(COMMAND_STACK)];
};

static page_t table_pages[MAX_PROCESSES]; /* 0 for an ordinary process */
static page_t selected;
static int pages_touched;

#define physical(page, offset) (((unsigned long)(page) << PAGE_SHIFT) + (offset))
#define tables_of(page) ((struct tables *)page_map(page))

/* -1 for a segment that is not one of these. */
static int map_number(unsigned segment)
{
    if (segment - USER_TEXT < PRIVATE_COUNT)
        return segment - USER_TEXT;
    if (segment - FIRST_SHARED < SHARED_COUNT)
        return PRIVATE_COUNT + segment - FIRST_SHARED;
    return segment == COMMAND_STACK ? MAP_COUNT - 1 : -1;
}

static void describe_all(struct descriptor *table, unsigned first, unsigned count, page_t page)
{
    for (unsigned i = 0; i < count; i++) {
        int number = map_number(first + i);
        unsigned long map = physical(page, number * LEAVES_PER_SEGMENT);
        table[i].map_low = number < 0 ? 0 : map;
        table[i].access_and_map_high = number < 0 ? ABSENT : ALL_ACCESS | map >> 16;
    }
}

#define DESCRIBE(table, first, page) describe_all(table, first, sizeof table / sizeof *table, page)

void segments_make(int slot)
{
    page_t page = table_pages[slot] = page_take();
    struct tables *tables = tables_of(page);

    memset(tables->maps, 0, sizeof tables->maps);
    DESCRIBE(tables->from_2000, 02000, page);
    DESCRIBE(tables->from_4000, 04000, page);
    DESCRIBE(tables->from_6000, 06000, page);
    mapping_describe(tables->from_4000 + (WIDE_TEXT - 04000), slot);
}

void segments_release(int slot)
{
    page_t page = table_pages[slot];

    if (!page)
        return;
    const struct tables *tables = tables_of(page);
    for (int number = 0; number < MAP_COUNT; number++) {
        for (int leaf = 0; leaf < LEAVES_PER_SEGMENT; leaf += LEAVES_PER_PAGE) {
            unsigned entry = tables->maps[number][leaf];
            if (entry & PRESENT) {
                page_free((entry & LEAF_NUMBER) / LEAVES_PER_PAGE);
                pages_touched--;
            }
        }
    }
    page_free(page);
    table_pages[slot] = 0;
}

bool segments_touch(int slot, const struct pointer *address)
{
    int number = map_number(address->segment & SEGMENT_NUMBER);

    if (!table_pages[slot] || number < 0 || pages_touched == MOST_PAGES || !page_reserve(1))
        return false;
    pages_touched++;
    page_t page = page_take();
    unsigned *entry = tables_of(table_pages[slot])->maps[number] + page_of(address->word) * LEAVES_PER_PAGE;
    far_clear(far_page(page, 0), PAGE_SIZE);
    for (int i = 0; i < LEAVES_PER_PAGE; i++)
        entry[i] = PRESENT + page * LEAVES_PER_PAGE + i;
    return true;
}

/* A descriptor table register holds the count, and then the address halved. */
static unsigned long table_register(unsigned long address, unsigned count)
{
    return ((unsigned long)(1024 - count) << 22) + (address & 077600000) + ((unsigned)address >> 1);
}

#define REGISTER_FOR(table, page)                                  \
    table_register(physical(page, offsetof(struct tables, table)), \
                   sizeof((struct tables *)0)->table / sizeof(struct descriptor))

void segments_select(int slot)
{
    page_t page = table_pages[slot];

    if (page == selected)
        return;
    selected = page;
    if (page)
        set_descriptor_tables(REGISTER_FOR(from_2000, page), REGISTER_FOR(from_4000, page),
                              REGISTER_FOR(from_6000, page));
    else
        set_descriptor_tables(table_register(NO_DESCRIPTORS, 1), table_register(USER_DESCRIPTORS, 2),
                              table_register(NO_DESCRIPTORS, 1));
}
