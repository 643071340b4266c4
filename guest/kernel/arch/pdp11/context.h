// What the PDP-11 keeps for each process, at the foot of its kernel stack.
#pragma once

#include "arch.h"

#define CLICK 64
#define PAGE_SHIFT 13
#define IN_PAGE (PAGE_SIZE - 1)
#define SPACE_PAGES 8
#define LAST_PAGE 0160000u // always the stack's

#define USER_WINDOW ((char *)0100000) // kernel page 4

#define page_of(address) ((address) >> PAGE_SHIFT)
#define pages_for(size) ((size) ? page_of((size) - 1) + 1 : 0)

// The user's memory management registers, in the hardware's order.
struct map {
    unsigned text_descriptor[SPACE_PAGES];
    unsigned data_descriptor[SPACE_PAGES];
    page_t text_address[SPACE_PAGES];
    page_t data_address[SPACE_PAGES];
};

struct context {
    // trap.s knows the offsets of these.
    unsigned saved_sp;
    unsigned arguments[4];
    struct map map;
    int uses_float;
    unsigned float_registers[1 + 6 * 4];

    bool separate;
    address_t data_start; // anything below is shared text
    address_t data_end;   // the break, rounded up to a click
    address_t stack_start;
    unsigned filled[SPACE_PAGES]; // how much of each page below the break is mapped
};

#define CONTEXT ((struct context *)CONTEXT_ADDRESS)
#define FIRST_CONTEXT 03000
#define context_page(slot) (FIRST_CONTEXT + (slot) * (CONTEXT_SIZE / CLICK))

// space.c

// Copies the current process's memory for a child, whose context is so far a copy of this one.
bool space_copy(page_t child_context);

// Replaces it by a program's, with a stack of at least `stack_size` bytes.
bool space_replace(const struct program *program, unsigned stack_size);

// Maps the part of the bss or stack that holds an address. False if there is none.
bool space_touch(address_t address);

// After an abort in this page: maps a little more of it, if any more belongs to the process.
bool space_extend(unsigned page);

// trap.s

void enter_user(void);
address_t user_sp(void);
void set_user_sp(address_t sp);
unsigned user_instruction(address_t address);
void map_load(void);
void float_save(void);
void float_load(void);

// Like machine_idle, but only the disk and the clock may interrupt.
void disk_idle(void);

// start.s

extern bool has_float;

// Does anything answer at this address?
bool probe(const volatile void *address);
