/* The library: arithmetic. Overflow is foreseen, so that both machines have the same range. */
#include "library.h"
#include <float.h>
#include <limits.h>

static void require_range(const Call *call, bool in_range)
{
    if (!in_range)
        fail_in(call, "Out of range.");
}

static Value *plus(const Call *call)
{
    long sum = 0;
    for (size_t i = 0; i < call->count; i++) {
        long n = call->arguments[i]->integer;
        require_range(call, n < 0 ? sum >= LONG_MIN - n : sum <= LONG_MAX - n);
        sum += n;
    }
    return new_integer(sum);
}

static Value *minus(const Call *call)
{
    long a = call->arguments[0]->integer, b = call->arguments[1]->integer;
    require_range(call, b < 0 ? a <= LONG_MAX + b : a >= LONG_MIN + b);
    return new_integer(a - b);
}

static unsigned long size_of(long n)
{
    return n < 0 ? -(unsigned long)n : (unsigned long)n;
}

static Value *times(const Call *call)
{
    long product = 1;
    for (size_t i = 0; i < call->count; i++) {
        long n = call->arguments[i]->integer;
        unsigned long a = size_of(product), b = size_of(n);
        unsigned long most = (unsigned long)LONG_MAX + ((product < 0) != (n < 0));
        require_range(call, (a | b) <= SHRT_MAX || b == 0 || a <= most / b);
        product *= n;
    }
    return new_integer(product);
}

static Value *divide(const Call *call)
{
    long a = call->arguments[0]->integer, b = call->arguments[1]->integer;
    require_range(call, b != 0 && (a != LONG_MIN || b != -1));
    return new_integer(a / b);
}

static Value *mod(const Call *call)
{
    long a = call->arguments[0]->integer, b = call->arguments[1]->integer;
    require_range(call, b != 0);
    return new_integer(b == -1 ? 0 : a % b);
}

static double magnitude(double x)
{
    return x < 0 ? -x : x;
}

static double without_underflow(double x)
{
    return magnitude(x) < DBL_MIN ? 0 : x;
}

static double add(const Call *call, double a, double b)
{
    require_range(call, (a < 0) != (b < 0) || magnitude(a) <= DBL_MAX - magnitude(b));
    return without_underflow(a + b);
}

static Value *real_plus(const Call *call)
{
    double sum = 0;
    for (size_t i = 0; i < call->count; i++)
        sum = add(call, sum, call->arguments[i]->real);
    return new_float(sum);
}

static Value *real_minus(const Call *call)
{
    return new_float(add(call, call->arguments[0]->real, -call->arguments[1]->real));
}

static Value *real_times(const Call *call)
{
    double product = 1;
    for (size_t i = 0; i < call->count; i++) {
        double x = call->arguments[i]->real;
        require_range(call, magnitude(x) <= 1 || magnitude(product) <= DBL_MAX / magnitude(x));
        product = without_underflow(product * x);
    }
    return new_float(product);
}

static Value *real_divide(const Call *call)
{
    double a = call->arguments[0]->real, b = call->arguments[1]->real;
    require_range(call, b != 0 && (magnitude(b) >= 1 || magnitude(a) <= DBL_MAX * magnitude(b)));
    return new_float(without_underflow(a / b));
}

static Value *less(const Call *call)
{
    return new_integer(call->arguments[0]->real < call->arguments[1]->real);
}

const Builtin number_library[] = {
    {"plus", NULL, "i*", plus},
    {"minus", NULL, "ii", minus},
    {"times", NULL, "i*", times},
    {"divide", NULL, "ii", divide},
    {"mod", NULL, "ii", mod},
    {"real", "plus", "f*", real_plus},
    {"real", "minus", "ff", real_minus},
    {"real", "times", "f*", real_times},
    {"real", "divide", "ff", real_divide},
    {"less", NULL, "ff", less},
    {0},
};
