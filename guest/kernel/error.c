#include "error.h"

#include "arch.h"

int call_error;

int fail(int cause)
{
    call_error = cause;
    return -1;
}

bool fail_false(int cause)
{
    call_error = cause;
    return false;
}

void *fail_null(int cause)
{
    call_error = cause;
    return NULL;
}

_Noreturn void panic(const char *why)
{
    console_print("\r\nkernel: ");
    console_print(why);
    console_print("\r\n");
    machine_halt();
}

_Noreturn void panic_at(unsigned pc)
{
    static char why[] = "fault near 000000";

    for (char *digit = why + sizeof why - 1; pc; pc >>= 3)
        *--digit = '0' + (pc & 7);
    panic(why);
}
