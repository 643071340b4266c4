/* The shell's own messages. They need no memory, since its lack may be the cause. */
#include "internal.h"
#include "session.h"
#include <alloc.h>
#include <stdarg.h>

void tell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vdprintf(2, format, arguments);
    va_end(arguments);
}

_Noreturn void abandon(void)
{
    text_free(&output);
    longjmp(level->recovery, 1);
}

_Noreturn void fail(const char *format, ...)
{
    static char summary[80];
    va_list arguments;
    va_start(arguments, format);
    vdprintf(2, format, arguments);
    va_end(arguments);
    tell("\n");
    va_start(arguments, format);
    vsnprintf(summary, sizeof summary, format, arguments);
    va_end(arguments);
    record('E', "", summary);
    abandon();
}

_Noreturn void fail_at(const char *text, const char *place, const char *message)
{
    tell("%s\n", text);
    for (const char *s = text; s < place; s = skip_characters(s, 1))
        tell(*s == '\t' ? "\t" : " ");
    tell("^\n");
    record('C', "", text);
    fail("%s", message);
}

_Noreturn void out_of_memory(void)
{
    tell("out of memory\n");
    abandon();
}
