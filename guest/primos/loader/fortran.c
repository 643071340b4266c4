#include "fortran.h"

#define first_short() ((int)(entry_register >> 16))

static long extreme(const Argument *a, bool is_long, bool is_largest)
{
    long best = is_long ? entry_register : first_short();

    for (int i = 0; i < MOST_FURTHER_OPERANDS && !is_omitted(a[i]); i++) {
        long value = is_long ? get_long(a[i]) : get(a[i]);
        if ((value > best) == is_largest)
            best = value;
    }
    return best;
}

int largest(const Argument *a)
{
    return extreme(a, false, true);
}

int smallest(const Argument *a)
{
    return extreme(a, false, false);
}

int largest_long(const Argument *a)
{
    return long_result(extreme(a, true, true));
}

int smallest_long(const Argument *a)
{
    return long_result(extreme(a, true, false));
}

int shift_left(const Argument *a)
{
    unsigned count = get(a[0]);

    return count < 16 ? (unsigned)first_short() << count : 0;
}

int shift_long_right(const Argument *a)
{
    unsigned count = get(a[0]);

    return long_result(count < 32 ? (unsigned long)entry_register >> count : 0);
}

/* Names of six characters. */
int are_names_equal(const Argument *a)
{
    return get_long(a[0]) == get_long(a[1]) && far_get(a[0].at + 2) == far_get(a[1].at + 2);
}
