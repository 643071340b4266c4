/* What the Prime keeps for each process, and what its files share. */
#pragma once

#include "arch.h"

enum {
    KERNEL_TEXT = 4,
    KERNEL_DATA = 5,
    GATES = 6,
    USER_FAULTS = 7,
    PHYSICAL = 0100,
    USER_TEXT = 04000,
    USER_DATA = 04001,
    WIDE_TEXT = 04100,
    WIDE_DATA = 04101
};

#define SEGMENT_NUMBER 07777
#define RING_3 060000
#define KEYS_64V 014000
#define LINK_BASE 0177400u /* 256 words below the segment's start */

#define PAGE_SHIFT 13
#define IN_PAGE (PAGE_SIZE - 1)
#define page_of(address) ((address) >> PAGE_SHIFT)
#define pages_for(size) ((size) ? page_of((size) - 1) + 1 : 0)

/* The hardware's pages, called leaves here to tell them from the kernel's. */
#define LEAF_SIZE 1024
#define LEAF_SHIFT 10
#define LEAVES_PER_PAGE 8
#define LEAVES_PER_SEGMENT 64
#define PRESENT 0100000u
#define LEAF_NUMBER 07777
#define leaves_for(size) ((size) ? (((size) - 1) >> LEAF_SHIFT) + 1 : 0)

/* The stack grows upward, and the segment's last leaf is never there. */
#define STACK_START 0140000u
#define STACK_END 0176000u

struct context {
    unsigned text_map[LEAVES_PER_SEGMENT];
    unsigned data_map[LEAVES_PER_SEGMENT];
    unsigned saved_sb;   /* switch.s knows this offset */
    struct pointer data; /* the start of its data segment; far.s knows this one */
    unsigned text_leaves;
    address_t data_end;  /* the break */
    address_t data_top;  /* how far the data is cleared and mapped */
    address_t stack_top; /* and the stack */
    page_t pages[8];     /* 0 for one that it has not got */
};

#define CONTEXT ((struct context *)CONTEXT_ADDRESS)
#define is_wide_process() (CONTEXT->data.segment == WIDE_DATA)
#define context_leaf(slot) (2 * LEAVES_PER_SEGMENT + (slot))

/* A pointer to any segment, as a value that travels in L. */
typedef unsigned long far_t;

far_t far_pointer(unsigned segment, unsigned word);
#define far_leaf(leaf, offset) \
    far_pointer(PHYSICAL + (leaf) / LEAVES_PER_SEGMENT, ((leaf) << LEAF_SHIFT) + (offset))
#define far_page(page, offset) far_leaf((page) * LEAVES_PER_PAGE, offset)

/* mapping.c */

struct descriptor {
    unsigned map_low;
    unsigned access_and_map_high;
};

/* What ring 3 may do with a segment. */
enum { NO_ACCESS = 0, GATE = 1 << 6, READ_WRITE = 3 << 6, READ_EXECUTE = 6 << 6, ALL_ACCESS = 7 << 6 };
#define ABSENT 0100000u

/* Where start.s has put an ordinary process's descriptors. */
#define USER_DESCRIPTORS 01000
#define NO_DESCRIPTORS 01004

void mapping_start(void);
/* Points the descriptors of a text and a data segment at a slot's page maps. */
void mapping_describe(struct descriptor *two, int slot);
/* Makes a slot's segments the ones that ring 3 sees. */
void mapping_select(int slot);

/* segments.c */

/* Makes a slot's process wide, with a page that the caller has reserved. */
void segments_make(int slot);
void segments_release(int slot);
void segments_select(int slot);
/* Maps a page at an address. False if it is in no further segment, or there is no memory. */
bool segments_touch(int slot, const struct pointer *address);

/* space.c */

/* Gives `child`, a copy of the current context for `slot`, pages of its own with the same contents.
 * Its further segments, if it has any, start empty. */
bool space_copy(struct context *child, int slot);

/* Replaces the current memory by a program's, with a stack of at least `stack_size` words. */
bool space_replace(const struct program *program, unsigned stack_size);

/* Maps the bss or the stack as far as an address. False if it is in neither. */
bool space_touch(address_t address);

/* Drops the cached translations of the current process. */
void space_forget(void);

/* serial.c */

void serial_start(void);
void serial_serve(void);

/* entry.s */

extern volatile unsigned interrupt_count;
extern volatile bool disk_done;
extern const unsigned gate_blocks[], user_fault_table[], user_fault_table_end[];
extern const unsigned clock_interrupt[], disk_interrupt[], amlc_interrupt[], finish_call[];

/* Idles, unless interrupt_count is no longer `seen`. */
void await_interrupt(unsigned seen);

/* switch.s */

void stack_switch(unsigned context_leaf_entry);
void forget_leaves(far_t first, unsigned count);
void set_descriptor_tables(unsigned long dtar1, unsigned long dtar2, unsigned long dtar3);

enum { OCP = 030000, SKS = 070000 };
#define INA 0130000u
#define OTA 0170000u

/* Both do one EIO with `value` in A. The first returns A, the second whether it succeeded. */
unsigned io(unsigned value, unsigned instruction);
bool io_succeeds(unsigned value, unsigned instruction);
void set_channel(unsigned long count_and_address);

/* far.s. The names of segments, and counts in words. */

void far_copy(far_t to, far_t from, unsigned count);
void far_clear(far_t to, unsigned count);
void read_text(void *to, const unsigned *kernel_text, unsigned count);
void read_user(void *to, address_t from, unsigned count);
void read_user_bytes(void *to, address_t from, unsigned count);
void write_user(address_t to, const void *from, unsigned count);
/* Copies at most `count`, which is not 0. Returns how many with the NUL, or 0 if none came. */
unsigned read_user_string(char *to, address_t from, unsigned count);
/* Between words, left byte first, and twice as many characters. */
void pack(far_t words, far_t characters, unsigned count);
void unpack(far_t words, far_t characters, unsigned count);
