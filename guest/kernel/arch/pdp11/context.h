/* What the PDP-11 keeps for each process, at the foot of its kernel stack. */
#pragma once

#include "arch.h"

#define CLICK 64
#define PAGE_SHIFT 13
#define IN_PAGE (PAGE_SIZE - 1)
#define SPACE_PAGES 8
#define LAST_PAGE 0160000u /* always the stack's */

#define USER_WINDOW ((char *)0100000) /* kernel page 4 */

#define page_of(address) ((address) >> PAGE_SHIFT)
#define pages_for(size) ((size) ? page_of((size) - 1) + 1 : 0)

/* The user's memory management registers, in the hardware's order. */
struct map {
    unsigned text_descriptor[SPACE_PAGES];
    unsigned data_descriptor[SPACE_PAGES];
    page_t text_address[SPACE_PAGES];
    page_t data_address[SPACE_PAGES];
};

/* What PWB's `udata` gives. */
struct login {
    char name[8], directory[22], terminal[2];
};

struct context {
    /* The assembly files know the offsets of these. */
    unsigned saved_sp;
    unsigned arguments[4];
    struct map map;
    int uses_float;
    unsigned float_registers[1 + 6 * 4];
    address_t data_start; /* anything below is shared text */
    address_t stack_start;
    unsigned filled[SPACE_PAGES]; /* how much of each page below the break is mapped */
    unsigned first_call; /* twice the place in trap.s's tables at which its edition's calls start */

    address_t data_end; /* the break, rounded up to a click */
    bool separate;
    int edition;
    struct login login;
};

#define CONTEXT ((struct context *)CONTEXT_ADDRESS)
#define FIRST_CONTEXT 03000
#define context_page(slot) (FIRST_CONTEXT + (slot) * (CONTEXT_SIZE / CLICK))

/* space.c */

/* Copies the current process's memory for a child, whose context is so far a copy of this one. */
bool space_copy(page_t child_context);

/* Replaces it by a program's, with a stack of at least `stack_size` bytes. */
bool space_replace(const struct program *program, unsigned stack_size);

/* Maps the part of the bss or stack that holds an address. False if there is none. */
bool space_touch(address_t address);

/* After an abort in this page: maps a little more of it, if any more belongs to the process. */
bool space_extend(unsigned page);

/* copy.c, for quick_copy.s */

bool copy_in_by_pages(void *to, address_t from, unsigned count);
bool copy_out_by_pages(address_t to, const void *from, unsigned count);

/* quick_copy.s */

/* Copies at most `count` bytes, which is not 0. Returns the place after the NUL, or null if none
 * came. */
char *copy_through_nul(char *to, const char *from, unsigned count);

/* switch.s */

address_t user_sp(void);
void set_user_sp(address_t sp);
unsigned user_instruction(address_t address);
void set_user_word(address_t mapped_address, unsigned word);
void map_load(void);
void float_save(void);
void float_load(void);

/* trap.s */

void enter_user(void);

/* Like machine_idle, but only the disk and the clock may interrupt. */
void disk_idle(void);

/* start.s */

extern bool has_float;

/* Does anything answer at this address? */
bool probe(const volatile void *address);
