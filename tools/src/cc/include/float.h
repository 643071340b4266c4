#pragma once

/* What both machines are sure to give. The PDP-11 has 56 bits, and the Prime a wider range. */
#define DBL_DIG 13
#define DBL_EPSILON 1.5e-14
#define DBL_MAX 1.7e38
#define DBL_MIN 3e-39
#define FLT_DIG DBL_DIG
#define FLT_EPSILON DBL_EPSILON
#define FLT_MAX DBL_MAX
#define FLT_MIN DBL_MIN
