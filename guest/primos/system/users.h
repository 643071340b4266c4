/* The one user, and the time. */
#pragma once
#include "../machine/arguments.h"

extern int user_number;

const char *user_name(void);

/* TIMDAT, UTYPE$ and GETID$ */
Entry get_time_and_user, get_user_type, get_identity;
