/* The two processes behind multiple redirections. */
#include <errno.h>
#include <fdio.h>

#include "process_state.h"

static char block[512];

/* An output that fails is dropped, and the others go on. */
_Noreturn void copy_to_all(int from, int *to, int count)
{
    int status = 0;
    for (int length; count > 0 && (length = read(from, block, sizeof block)) > 0;) {
        for (int i = 0; i < count;) {
            if (write_all(wind_if_appending(to[i]), block, length)) {
                i++;
                continue;
            }
            status |= errno != EPIPE;
            to[i] = to[--count];
        }
    }
    _exit(status);
}

_Noreturn void copy_from_each(const int *from, int count, int to)
{
    int status = 0, length;
    for (; count > 0; count--, from++) {
        while ((length = read(*from, block, sizeof block)) > 0) {
            if (!write_all(to, block, length))
                _exit(status);
        }
        status |= length < 0;
    }
    _exit(status);
}
