/* /dev/ps: the process table as text. Each read returns one line, cut short if it does not fit.
 * The first line is the number of processes made since boot. The others are
 *   STATE UID PID PARENT NICE SLOT BLOCKS WAITING LINE TICKS COMMAND */
#pragma once

#include "file.h"

int listing_read(struct file *file, address_t to, unsigned count);
