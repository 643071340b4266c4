/* The PDP-11/70's part of arch.h.
 *
 * The kernel's data space, by page:       Physical memory:
 *   0-3  data and bss                       0002000  kernel text
 *   4    a page of the current process      0200000  kernel data
 *   5    the window of page_map             0300000  a context and kernel stack for each slot
 *   6    the current context and stack      0600000  pages
 *   7    devices
 * A page_t is a physical address in clicks of 64 bytes, as a page address register takes it. */
#pragma once

#define KERNEL_DATA_ADDRESS ((volatile unsigned *)0172360)
#define page_map(page) (KERNEL_DATA_ADDRESS[5] = (page), (char *)0120000)

#define disk_word(at) (*(const unsigned *)(at))
#define set_disk_word(at, value) (*(unsigned *)(at) = (value))
#define copy_bytes_in copy_in
#define handler_ignores(handler) ((handler) & 1)

/* The user's registers, which every trap leaves at the top of the kernel stack. */
struct frame {
    unsigned r5, r4, r3, r2, r1, r0, pc, ps;
};

#define CONTEXT_ADDRESS 0140000
#define CONTEXT_SIZE 03000
#define FRAME ((struct frame *)(CONTEXT_ADDRESS + CONTEXT_SIZE) - 1)
#define set_second_result(value) (FRAME->r1 = (value))

struct program {
    bool separate; /* instruction and data spaces */
    bool uses_float;
    int edition; /* as in lent.h */
    address_t entry;
    unsigned text_size; /* of what is shared */
    address_t data_start;
    address_t data_end;
    address_t bss_end;
    unsigned page_count;
    page_t pages[15]; /* text, then data, as in the file */
};
