/* Loading programs, running them as PRIMOS's command level would, and the ways in which they end. */
#pragma once
#include "../machine/conditions.h"

/* What a SAVE file starts with. */
struct save_header {
    unsigned first, last, start;
    long l;
    unsigned x, keys;
    far_t main_block;
};

/* Loads a SAVE file into a segment. Returns an error code. */
int load_program(const char *path, unsigned segment, struct save_header *header);

/* Loads one into segment 4000 and runs it. Returns an error code, which is E_NO_MESSAGE if it ran and failed. */
int resume(const char *path, bool is_subsystem);

/* Whether more is running than the Subsystem's starter and its shell. */
bool is_in_command(void);

/* Ends the innermost program, whether we or the Subsystem started it. */
_Noreturn void end_command(bool has_failed);
_Noreturn void log_out(int status);

/* What happens to a condition that no on-unit has taken. */
_Noreturn void give_up_on(const char *condition, const struct machine_state *state);

/* REST$$, RESU$$, EXIT, SETRC$, SS$ERR, LOGO$$, PL1$NL, SIGNL$ and ERRPR$ */
Entry restore, restore_and_run, leave_program, set_return_code, stop_on_error, log_user_out, go_non_local;
Entry signal_condition, print_error;
