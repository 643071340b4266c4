/* The crossings between our C and programs for PRIMOS. Our C must run on our stack, and theirs on theirs. */
#pragma once
#include "far.h"

#define KEYS_64V 014000
#define LINK_BASE 0177400u /* how far below what it serves LB points */

/* What PCL calls. */
struct entry_block {
    far_t code;
    unsigned frame_size, root_segment, first_argument, argument_count;
    far_t link_base;
    unsigned keys;
};

/* What PCL puts at the start of a frame, and PRTN returns by. */
enum { FRAME_FLAGS, FRAME_ROOT, FRAME_PB, FRAME_SB = 4, FRAME_LB = 6, FRAME_KEYS = 8, FRAME_HEADER = 10 };
#define caller_of(frame) ((far_t)far_get_long((frame) + FRAME_SB))

/* A call of one of their procedures. bridge.s knows the offsets. */
struct call {
    far_t procedure;
    long l, x;          /* registers, with X in the high word */
    far_t arguments[3]; /* the procedure takes as many as it likes */
};

/* Makes the call on the stack whose root is that segment, and returns L. */
long call_on_stack(const struct call *call, unsigned root_segment);

/* The caller's own frame. */
far_t current_frame(void);

/* What the hardware's two field registers hold. */
struct field {
    far_t start;
    unsigned bit;
    long length;
};

/* Takes those and A from what RSAV saved. */
int read_fields(const unsigned *registers, struct field two[2]);

/* Where code starts. These are not procedures. */
extern const unsigned entry_code[], break_code[], search_code[], transfer_code[], make_on_unit_code[];
extern const unsigned signal_code[], return_code[];
