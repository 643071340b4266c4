#include "show.h"
#include <stdbool.h>
#include <stdlib.h>

struct body { char name; double mass; float where[2]; };

static const double third = 1.0 / 3, table[] = {1, -2.5, 1e10, .125e-2};
static struct body earth = {'e', 5.97e24, {1.5f}};

static double square_root(double x)
{
    double guess = 1;
    for (int i = 0; i < 30; i++)
        guess = (guess + x / guess) / 2;
    return guess;
}

static float mean(int count, const double *values)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += *values++;
    return sum / count;
}

int main(void)
{
    double x = 7, minus = -x / 2;
    int n = -3;
    uint32_t big = 4000000000u;
    char *rest;
    printf("%.10f %g %g %d %e\n", square_root(2), third, mean(2, table), n, earth.mass * 2);
    printf("%g %g %g %g %g %g\n", table[2], table[3], 100000.0, 999999.7, 0.0001, 0.0);
    printf("[%8.3f] [%-8.1f] [%08.2f] [%+.0f] [%.2e] [%.2f]\n", minus, x, minus, 9.7, 0.00009996, 0.006);
    SHOW((int)minus * 100 + (int)(x * n) + (int32_t)1e9 + (int32_t)(x * 1e8));
    SHOW((x > n) + 2 * (minus < n) + 4 * (x == 7) + 8 * (minus >= -3.5) + 16 * !x + 32 * (x && minus) + 64 * (minus < -4));
    SHOW((uint32_t)(big / 2.0 + 2e9) == big && (double)big == 4e9);
    n *= 1.5;
    x++;
    earth.where[1] -= n ? 0.25 : 1;
    bool some = third;
    printf("%d %g %g %d\n", n, x, earth.where[0] + earth.where[1], some);
    printf("%g %g %g ", strtod(" -12.5e-1x", &rest), atof("1e-30"), atof("123456789012345678901234"));
    SHOW_TEXT(rest);
    return 0;
}
