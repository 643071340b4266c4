/* Segments that a program borrows for its tables. */
#pragma once
#include "../machine/arguments.h"

/* GETSN$ */
Entry get_segments;
