/* Conditions, the on-units that take them, and non-local gotos. */
#pragma once
#include "arguments.h"

/* Where a condition arose, as an on-unit expects it. It starts as a frame does. */
struct machine_state {
    unsigned flags, root_segment;
    far_t pb, sb, lb;
    unsigned keys, fault_type, fault_code;
    far_t fault_address;
};

/* Offers a condition to the on-units, the newest first. False if none took it. One may also never return.
 * Those for ANY$ are passed over unless `reaches_any`. */
bool offer_condition(const char *name, struct machine_state *state, far_t information, bool reaches_any);
/* The same, for one that arises in an entry. */
bool offer_condition_here(const char *name);

/* Goes on at a label: a word number, its segment, and its procedure's frame. Returns only if that frame is gone. */
void go_to_label(far_t label);

/* Calls one of their procedures on the stack that they were last using. */
long call_procedure(far_t procedure, far_t first, far_t second);

/* The Subsystem sets one for every command, so this shows whether it is getting anywhere. */
extern unsigned on_units_made;

/* If set, these are told of each on-unit, of each RVONU$, and of each frame of ours that a non-local goto abandons. */
extern void (*on_making_unit)(far_t frame, far_t name);
extern void (*on_reverting)(void);
extern void (*on_abandoning)(const void *frame);

/* MKONU$, for bridge.s. Its arguments are a name, and a procedure with its static link. */
void make_on_unit(far_t arguments, far_t frame, far_t link_base);

/* MKON$F, RVONU$, CNSIG$ and MKLB$F */
Entry make_fortran_on_unit, revert_on_unit, continue_signal, make_label;
