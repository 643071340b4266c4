/* Ctrl-P, which raises the condition QUIT$ unless it is being held back, and a hangup, which raises LOGOUT$. */
#pragma once
#include "../machine/conditions.h"

/* bridge.s knows these two. */
extern int quit_holds;
extern volatile int keys_waiting;

enum { QUIT_KEY = 1, HANGUP = 2 };

/* Acts on what is waiting, unless it is held back. `state` is NULL within an entry. */
void attend_to_keys(struct machine_state *state);
/* The same while the user is waited for, when nothing holds a hangup back. */
void attend_while_idle(void);

/* BREAK$, QUIT$ and SLEEP$ */
Entry hold_quits, take_quit, sleep_for;
