/* The segments that every process shares, and the kernel's windows on its pages. */
#include <string.h>

#include "context.h"

/* start.s has begun these. */
#define DATA_MAP ((unsigned *)0200)
#define DESCRIPTORS ((struct descriptor *)0400)
#define SHARED_SEGMENTS 128

/* Physical segment 3 holds the maps of physical memory, then the gates and ring 3's fault table. */
#define TABLES 3
#define PHYSICAL_SEGMENTS 64
#define SMALL_MAPS (PHYSICAL_SEGMENTS * LEAVES_PER_SEGMENT)
#define GATE_LEAF (TABLES * LEAVES_PER_SEGMENT + 5)
#define FAULT_LEAF (GATE_LEAF + 1)

#define ENTRY_BLOCK_SIZE 9
#define GATE_SPACING 16
#define GATE_COUNT 7

#define WINDOWS 3
#define FIRST_WINDOW 0100000u

char *page_map(page_t page)
{
    static page_t shown[WINDOWS];
    static unsigned next;

    if (page == shown[0])
        return (char *)FIRST_WINDOW;
    if (page == shown[1])
        return (char *)(FIRST_WINDOW + PAGE_SIZE);
    if (page == shown[2])
        return (char *)(FIRST_WINDOW + 2 * PAGE_SIZE);
    address_t window = FIRST_WINDOW + next * PAGE_SIZE;
    shown[next] = page;
    next = next + 1 < WINDOWS ? next + 1 : 0;
    unsigned *entry = DATA_MAP + (window >> LEAF_SHIFT);
    unsigned leaf = PRESENT + page * LEAVES_PER_PAGE;
    entry[0] = leaf, entry[1] = leaf + 1, entry[2] = leaf + 2, entry[3] = leaf + 3;
    entry[4] = leaf + 4, entry[5] = leaf + 5, entry[6] = leaf + 6, entry[7] = leaf + 7;
    forget_leaves(far_pointer(KERNEL_DATA, window), LEAVES_PER_PAGE);
    return (char *)(size_t)window;
}

static void describe(unsigned segment, unsigned map, unsigned access)
{
    DESCRIPTORS[segment].map_low = map;
    DESCRIPTORS[segment].access_and_map_high = access | TABLES;
}

/* Every aligned block of a gate segment is a way in, so none may be left empty. */
static void make_gates(unsigned *gates)
{
    for (unsigned i = 0; i < LEAF_SIZE / GATE_SPACING; i++) {
        unsigned which = i < GATE_COUNT ? i : 0;
        read_text(gates + i * GATE_SPACING, gate_blocks + which * ENTRY_BLOCK_SIZE, ENTRY_BLOCK_SIZE);
    }
}

void mapping_start(void)
{
    unsigned *tables = (unsigned *)page_map(TABLES * LEAVES_PER_SEGMENT / LEAVES_PER_PAGE);

    for (unsigned segment = 0; segment < SHARED_SEGMENTS; segment++) {
        if (segment >= PHYSICAL)
            describe(segment, (segment - PHYSICAL) * LEAVES_PER_SEGMENT, NO_ACCESS);
        else if (segment != KERNEL_TEXT && segment != KERNEL_DATA)
            describe(segment, 0, ABSENT);
    }
    for (unsigned leaf = 0; leaf < SMALL_MAPS; leaf++)
        tables[leaf] = PRESENT + leaf;
    memset(tables + SMALL_MAPS, 0, 3 * LEAF_SIZE);

    tables[SMALL_MAPS] = PRESENT + GATE_LEAF;
    describe(GATES, SMALL_MAPS, GATE);
    make_gates(tables + SMALL_MAPS + LEAF_SIZE);

    tables[SMALL_MAPS + LEAVES_PER_SEGMENT] = PRESENT + FAULT_LEAF;
    describe(USER_FAULTS, SMALL_MAPS + LEAVES_PER_SEGMENT, READ_EXECUTE);
    read_text(tables + SMALL_MAPS + 2 * LEAF_SIZE, user_fault_table, user_fault_table_end - user_fault_table);
}

void mapping_describe(struct descriptor *two, int slot)
{
    unsigned leaf = context_leaf((unsigned)slot);

    two[0].map_low = leaf << LEAF_SHIFT;
    two[0].access_and_map_high = READ_EXECUTE | leaf / LEAVES_PER_SEGMENT;
    two[1].map_low = (leaf << LEAF_SHIFT) + LEAVES_PER_SEGMENT;
    two[1].access_and_map_high = READ_WRITE | leaf / LEAVES_PER_SEGMENT;
}

void mapping_select(int slot)
{
    mapping_describe((struct descriptor *)USER_DESCRIPTORS, slot);
    segments_select(slot);
}
