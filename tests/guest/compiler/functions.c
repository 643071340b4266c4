#include "show.h"
#include <stdarg.h>

typedef int (*Operation)(int, int);

static int add(int a, int b) { return a + b; }
static int subtract(int a, int b) { return a - b; }
static Operation const operations[] = {add, &subtract};

static int (*choose(int which))(int, int)
{
    return operations[which];
}

static long weigh(char a, int32_t b, int c, unsigned char d, int32_t e, int *f)
{
    return a + b * 2 + c * 3 + d * 4 + e * 5 + *f;
}

static long total_of(const char *kinds, va_list list)
{
    long total = 0;
    for (; *kinds; kinds++) {
        if (*kinds == 'i')
            total += va_arg(list, int);
        else if (*kinds == 'l')
            total += va_arg(list, long);
        else
            total += *va_arg(list, char *);
    }
    return total;
}

static long total(int times, const char *kinds, ...)
{
    va_list list, again;
    va_start(list, kinds);
    va_copy(again, list);
    long sum = total_of(kinds, list) + total_of(kinds, again);
    va_end(list);
    return sum * times;
}

static void exchange(int a, int b, int *difference)
{
    int *first = &a, kept = *first;
    *first = b;
    b = kept;
    *difference = a - b;
}

static char *copy(char *to, const char *from)
{
    while ((*to++ = *from++))
        continue;
    return --to;
}

/* Each ends in a call of the compiler's own, with an operand still on the stack. */
static int32_t product(int32_t a, int32_t b)
{
    return a * b;
}

static int32_t quotient(int32_t a, int32_t b)
{
    return a / b;
}

int main(void)
{
    int six = 6, difference;
    SHOW(choose(1)(10, 3) * 100 + (**operations)(1, 2));
    SHOW(choose(six - 6)(subtract(9, add(1, 2)), choose(1)(add(six, six), 2)));
    SHOW(weigh('a', 100000, -3, 200, -70000, &six));
    SHOW(total(3, "ilsi", 'a', 100000L, "b", -5));
    exchange(3, 10, &difference);
    SHOW(difference);

    char text[12], *end = copy(copy(text, "hello"), " all");
    SHOW(end - text);
    while (end != text)
        putchar(*--end);
    int32_t longs[3] = {1, 70000, 3}, *at = longs;
    *at++ += 65535;
    (*at++)++;
    *at <<= 16;
    SHOW(longs[0] + longs[1] + 2 [longs]);
    SHOW((uint16_t)40000 / (uint16_t)3 + (uint16_t)65535 % (uint16_t)(six * 6000u));
    SHOW(-7 / (six - 4) * 10 + -7 % (six - 4));
    SHOW((int32_t)-100000 / (six + 1) + (uint32_t)4000000000u / (uint32_t)(longs[1] + six));
    SHOW(product(70000, 3) + quotient(700000, 7));
    return 0;
}
