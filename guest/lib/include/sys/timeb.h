/* The time to a fraction of a second. The system keeps UTC, so the zone is always zero. */
#pragma once

#include <sys/types.h>

struct timeb {
    time_t time;
    unsigned millitm;
    int timezone;
    int dstflag;
};

int ftime(struct timeb *now);
