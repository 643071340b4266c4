#include <errno.h>
#include <unistd.h>

extern char end[]; /* of the bss; the linker defines it */

/* The bare system call. */
int _break(void *new_end);

static char *current_end = end;

int brk(void *new_end)
{
    if (_break(new_end) < 0)
        return -1;
    current_end = new_end;
    return 0;
}

void *sbrk(int increment)
{
    char *old = current_end;
    size_t wanted = (size_t)old + increment;

    if (increment > 0 ? wanted < (size_t)old : wanted > (size_t)old) {
        errno = ENOMEM;
        return (void *)-1;
    }
    return increment && brk((void *)wanted) < 0 ? (void *)-1 : old;
}
