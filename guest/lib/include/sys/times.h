/* Processor time used, in ticks of the clock. */
#pragma once

#include <sys/types.h>

#define HZ 60

struct tms {
    time_t tms_utime;
    time_t tms_stime;
    time_t tms_cutime; /* of the children that have been waited for */
    time_t tms_cstime;
};

int times(struct tms *used);
