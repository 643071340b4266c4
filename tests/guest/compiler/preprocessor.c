#include "show.h"
#include "show.h"

#define QUOTE(x) #x
#define EXPANDED(x) QUOTE(x)
#define JOIN(a, b) a##b
#define JOIN3(a, b, c) a##b##c
#define TWICE(x) ((x) + (x))
#define EMPTY
#define NOTHING()
#define CALL(f, ...) f(__VA_ARGS__)
#define SUM(a, b) \
    (a + /* a comment */ \
     b)
#define itself itself + 1
#define ping pong
#define pong ping
#define APPLY TWICE

#if defined(TWICE) && !defined MISSING && (3 << 2) == 12 && (0 && 1 / 0) == 0
#define CHOICE 1
#elif 1
#define CHOICE 2
#else
#error not taken, so it's fine to leave a quote open
#endif

#ifndef CHOICE
#if 1
#define NESTED 1
#else
#define NESTED 2
#endif
#elif MISSING ? 0 : 'a' == 97
#define NESTED 3
#endif

int main(void)
{
    int JOIN(vari, able) = 4, TWICE = 9;
    SHOW(variable + TWICE);
    SHOW(TWICE(TWICE(3)));
    SHOW(CALL(SUM, 1,
              2) EMPTY NOTHING());
    SHOW(APPLY(5));
    SHOW(JOIN(1, 2) + JOIN(, 3) + JOIN3(4, , 5) + JOIN3(, , 6));
    SHOW(CHOICE * 10 + NESTED);
    SHOW(__LINE__);
    SHOW_TEXT(QUOTE(a  +   "b\n"));
    SHOW_TEXT(EXPANDED(itself) " " EXPANDED(ping) " " EXPANDED(SUM(1, 2)));
#undef CHOICE
    SHOW_TEXT(EXPANDED(CHOICE));
    SHOW_TEXT("tab\there \101\x42 \"quoted\" \\");
    return 0;
}
