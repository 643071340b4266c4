#include "exit.h"
#include <stdlib.h>
#include <unistd.h>

#define MAX_HANDLERS 32
#define STATUS_OUTPUT_LOST 2

bool (*flush_at_exit)(void);

static void (*handlers[MAX_HANDLERS])(void);
static int handler_count;

int atexit(void (*handler)(void))
{
    if (handler_count == MAX_HANDLERS)
        return -1;
    handlers[handler_count++] = handler;
    return 0;
}

_Noreturn void exit(int status)
{
    while (handler_count > 0)
        handlers[--handler_count]();
    if (flush_at_exit && !flush_at_exit())
        status = STATUS_OUTPUT_LOST;
    _exit(status);
}
