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
