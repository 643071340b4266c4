/* printf's %e, %f and %g. */
#include "../stdio/format.h"
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* As many as both machines are sure of. Any more are printed as zeros. */
#define DIGITS 13
#define MOST_PLACES 40

/* The number is d.ddd times ten to the exponent. */
typedef struct {
    char digits[DIGITS + 1];
    int exponent;
} Decimal;

const double *__float_argument(const double *value);

/* Keeps `count` digits, and rounds half up. */
static void round_to(Decimal *decimal, int count)
{
    if (count > DIGITS)
        return;
    bool carries = count >= 0 && decimal->digits[count] >= 5;
    for (int i = DIGITS; i >= 0; i--) {
        int digit = i >= count ? 0 : decimal->digits[i] + carries;
        carries = i >= count ? carries : digit == 10;
        decimal->digits[i] = digit % 10;
    }
    if (carries) {
        decimal->digits[0] = 1;
        decimal->exponent++;
    }
}

static void to_decimal(Decimal *decimal, double value)
{
    decimal->exponent = 0;
    for (; value >= 1e8; decimal->exponent += 8)
        value /= 1e8;
    for (; value != 0 && value < 1; decimal->exponent -= 8)
        value *= 1e8;
    double power = 1;
    for (; value >= power * 10; decimal->exponent++)
        power *= 10;
    value /= power;
    for (int i = 0; i <= DIGITS; i++) {
        int digit = value < 9 ? (int)value : 9;
        decimal->digits[i] = digit;
        value = (value - digit) * 10;
    }
    round_to(decimal, DIGITS);
}

/* Writes the digits from the place worth 10^`highest`, or the units, down to `places` after the point. */
static char *put_digits(char *out, const Decimal *decimal, int highest, int places)
{
    for (int place = highest > 0 ? highest : 0; place >= -places; place--) {
        int index = highest - place;
        if (place == -1)
            *out++ = '.';
        *out++ = '0' + (index >= 0 && index < DIGITS ? decimal->digits[index] : 0);
    }
    return out;
}

static size_t format_float(char *text, va_list *arguments, int letter, int precision)
{
    double value = va_arg(*arguments, double);
    char *out = text;
    Decimal decimal;
    int places = precision < 0 ? 6 : precision < MOST_PLACES ? precision : MOST_PLACES;
    if (value < 0)
        *out++ = '-';
    to_decimal(&decimal, value < 0 ? -value : value);
    if (letter == 'g' && places > 0)
        places--;
    round_to(&decimal, places + 1 + (letter == 'f' ? decimal.exponent : 0));
    bool is_fixed = letter == 'f' ? decimal.exponent <= MOST_PLACES
                                  : letter == 'g' && decimal.exponent >= -4 && decimal.exponent <= places;
    if (letter == 'g' && is_fixed)
        places -= decimal.exponent;
    out = put_digits(out, &decimal, is_fixed ? decimal.exponent : 0, places);
    if (letter == 'g' && places > 0) {
        while (out[-1] == '0')
            out--;
        out -= out[-1] == '.';
    }
    if (!is_fixed)
        out += snprintf(out, sizeof "e+99999", "e%+03d", decimal.exponent);
    return out - text;
}

/* Compiled code calls this for each double that it passes to `...`. */
const double *__float_argument(const double *value)
{
    float_formatter = format_float;
    return value;
}
