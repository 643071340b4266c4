/* The one user, and the time. */
#pragma once
#include "../machine/arguments.h"

#define USER_NUMBER 2 /* site/terms gives this one's terminal */

const char *user_name(void);

/* TIMDAT, UTYPE$ and GETID$ */
Entry get_time_and_user, get_user_type, get_identity;
