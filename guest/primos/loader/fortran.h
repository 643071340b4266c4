/* Routines of Prime's lost Fortran library that the Subsystem's object files call. */
#pragma once
#include "../machine/arguments.h"

/* F$MA11, F$MI11, F$MA77, F$MI77, F$LS and F$RS71. The first operand of each is in A or L. */
Entry largest, smallest, largest_long, smallest_long, shift_left, shift_long_right;
#define MOST_FURTHER_OPERANDS 9

/* NAMEQV */
Entry are_names_equal;
