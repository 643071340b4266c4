#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>

#define MOST_EXPONENT 9999
#define ENOUGH_DIGITS 1e18
#define LARGEST 1.7e38 /* on the PDP-11 */

static const char *read_exponent(const char *s, int *exponent)
{
    if (tolower(*s) != 'e')
        return s;
    const char *at = s + 1 + (s[1] == '-' || s[1] == '+');
    if (!isdigit(*at))
        return s;
    int size = 0;
    for (; isdigit(*at); at++)
        size = size < MOST_EXPONENT / 10 ? size * 10 + (*at - '0') : MOST_EXPONENT;
    *exponent += s[1] == '-' ? -size : size;
    return at;
}

/* Powers of ten up to 1e13 are exact on both machines, so the scaling is done in such steps. */
static double scaled(double value, int exponent)
{
    while (exponent != 0 && value != 0) {
        bool grows = exponent > 0;
        double power = 1;
        for (; exponent != 0 && power < 1e13; exponent += grows ? -1 : 1)
            power *= 10;
        if (grows && value > LARGEST / power) {
            errno = ERANGE;
            return LARGEST;
        }
        value = grows ? value * power : value < 3e-39 * power ? 0 : value / power;
    }
    return value;
}

double strtod(const char *s, char **end)
{
    const char *at = s;
    while (isspace(*at))
        at++;
    bool negative = *at == '-', after_point = false, has_digits = false;
    double value = 0;
    int exponent = 0;
    for (at += negative || *at == '+'; isdigit(*at) || (*at == '.' && !after_point); at++) {
        if (*at == '.') {
            after_point = true;
            continue;
        }
        has_digits = true;
        exponent -= after_point;
        if (value < ENOUGH_DIGITS)
            value = value * 10 + (*at - '0');
        else
            exponent++;
    }
    at = has_digits ? read_exponent(at, &exponent) : s;
    if (end)
        *end = (char *)at;
    value = scaled(value, exponent);
    return negative ? -value : value;
}

double atof(const char *s)
{
    return strtod(s, NULL);
}
