/* The Prime 400's part of arch.h.
 *
 * Segments:                                  The kernel's data segment:
 *   4        kernel text; interrupts           0000000  tables for the hardware, then data and bss
 *   5        kernel data                       0100000  three windows for page_map
 *   6        gates                             0160000  the current context and kernel stack
 *   7        ring 3's fault table
 *   100-177  all of physical memory          Physical memory, by 64K words:
 *   4000     the process's text                0 kernel data    1 kernel text    2 contexts
 *   4001     its data, heap and stack          3 more tables    4-63 pages
 *
 * A wide process has its text and data in 4100 and 4101 instead, and the segments of segments.c.
 *
 * A page_t counts the kernel's pages of 8K words, each of which is eight of the hardware's. */
#pragma once

char *page_map(page_t page);
unsigned disk_word(const char *at);
void set_disk_word(char *at, unsigned value);
bool copy_bytes_in(void *to, address_t from, unsigned count);
#define handler_ignores(handler) ((handler) == 1)

struct pointer {
    unsigned segment; /* with the ring */
    unsigned word;
};

/* What PCL and CALF put at the start of a frame, and PRTN returns by. */
struct frame_header {
    unsigned flags, root_segment;
    struct pointer pb, sb, lb;
    unsigned keys, call;
};

#define SAVED_REGISTERS 27 /* the words of RSAV */

/* The first frame of a kernel stack, however the kernel was entered. entry.s knows the offsets. */
struct frame {
    struct frame_header user;
    unsigned fault_code;
    struct pointer fault_address;
    unsigned number, arguments[4];
    int result, second_result, error_plus_one;
    unsigned registers[SAVED_REGISTERS];
};

#define CONTEXT_ADDRESS 0160000u
#define FRAME_OFFSET 0240
#define FRAME ((struct frame *)(CONTEXT_ADDRESS + FRAME_OFFSET))
#define set_second_result(value) (FRAME->second_result = (value))

struct program {
    bool is_wide;
    unsigned text_size;
    address_t data_end;
    address_t bss_end;
    unsigned page_count;
    page_t pages[14]; /* text, then data from a page of its own */
};
