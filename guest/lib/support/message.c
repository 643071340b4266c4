#include <fdio.h>
#include <message.h>
#include <stdio.h>
#include <stdlib.h>

static void report(const char *format, va_list arguments)
{
    vdprintf(2, format, arguments);
    write_string(2, "\n");
}

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments);
    va_end(arguments);
}

_Noreturn void die(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments);
    va_end(arguments);
    exit(status);
}
