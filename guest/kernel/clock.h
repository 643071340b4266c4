/* Time. The clock's interrupt only counts; the rest is done when the kernel is between jobs. */
#pragma once

#include "process.h"

/* HZ times a second the machine adds one to clock_ticks, and to clock_user_ticks too if it
 * was in user mode, and sets `attention`. */
extern volatile unsigned clock_ticks;
extern volatile unsigned clock_user_ticks;

extern time_t now;
extern unsigned ticks_this_second;

/* Accounts for the ticks since the last call, and charges them to `running` unless it is null. */
void clock_catch_up(struct process *running);

/* Waits until the date has moved on so far. Fails with EINTR. */
bool clock_sleep(unsigned seconds);

/* The call `alarm`: returns the seconds that the previous one had left. */
unsigned clock_set_alarm(unsigned seconds);
