#include "show.h"
#include <setjmp.h>
#include <stdbool.h>

static int trace;
static jmp_buf escape;

static bool step(int digit, bool answer)
{
    trace = trace * 10 + digit;
    return answer;
}

static int classify(int n)
{
    int result = 0;
    switch (n) {
    default:
        result += 100;
    case -2:
        result += 1;
        break;
    case 0:
    case 1:
        return 7;
    case 2:
        for (int i = 0; i < 5; i++) {
            if (i == 1)
                continue;
            if (i == 3)
                break;
            result += 10;
        }
    case 4:
        result += 2;
    }
    return result;
}

static int of_long(int32_t n)
{
    switch (n) {
    case 1:
        return 1;
    case 65537:
        return 2;
    }
    return 3;
}

static int32_t fibonacci(int n)
{
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static void descend(int depth)
{
    if (depth == 0)
        longjmp(escape, 5);
    descend(depth - 1);
    trace = -1;
}

int main(void)
{
    SHOW((step(1, false) && step(2, true)) || (step(3, true) && !step(4, false)));
    SHOW(trace);
    trace = 0;
    step(1, true) ? step(2, true) : step(3, true);
    step(4, false) || step(5, true), step(6, true);
    SHOW(trace);
    for (int n = -3; n < 6; n++)
        printf("%d ", classify(n));
    SHOW(of_long(1) * 100 + of_long(65537) * 10 + of_long(65536));
    SHOW(fibonacci(15));

    int i = 0, total = 0;
    do {
        if (i == 2)
            continue;
        total += i;
    } while (++i < 5);
    goto inside;
    while (i > 0) {
        total += 100;
    inside:
        i -= 2;
    }
    {
        int total = 1;
        i += total;
    }
    SHOW(total + i);

    bool flag = 256, wide = (int32_t)65536, pointer = &i;
    SHOW(flag + wide + pointer);
    switch (setjmp(escape)) {
    case 0:
        descend(20);
        break;
    case 5:
        SHOW(total);
    }
    return 0;
}
