/* The routines that PL/I's compiler calls for strings, and its programs for messages. The loader is written in PL/I. */
#pragma once
#include "../machine/arguments.h"

/* P$CCAT, P$CIDX, P$CMVV, P$CSBF, P$CTRM and IOA$ */
Entry concatenate, find_substring, assign_varying, take_substring, trim_blanks, print_formatted;
