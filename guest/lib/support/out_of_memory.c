/* Alone in its file, so that a program's own definition replaces it for every caller. */
#include <alloc.h>
#include <fdio.h>
#include <stdlib.h>

_Noreturn void out_of_memory(void)
{
    write_string(2, "out of memory\n");
    exit(2);
}
