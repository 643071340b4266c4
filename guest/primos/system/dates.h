/* Dates as a directory entry has them. */
#pragma once
#include <sys/types.h>

#include "../machine/arguments.h"

/* A file date is `year << 9 | month << 5 | day`, and then the seconds of that day divided by 4. */
long to_file_date(time_t time);
time_t from_file_date(long date);

/* CV$DQS */
Entry count_quadseconds;
