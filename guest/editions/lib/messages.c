#include <edition.h>
#include <errno.h>
#include <fdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void write_line(int fd, const char *format, va_list arguments)
{
    vdprintf(fd, format, arguments);
    write_string(fd, "\n");
}

void say(int fd, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(fd, format, arguments);
    va_end(arguments);
}

_Noreturn void quit(int fd, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(fd, format, arguments);
    va_end(arguments);
    exit(status);
}

void report_error(const char *prefix)
{
    say(2, "%s: %s", prefix, !SEVENTH && errno == EPERM ? "Not super-user" : strerror(errno));
}
