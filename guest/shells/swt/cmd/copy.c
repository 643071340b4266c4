#include <errno.h>
#include <fdio.h>
#include <tool.h>

int main(void)
{
    if (copy_descriptor(0, 1) != COPY_DONE)
        die(1, "copy: %s", strerror(errno));
    return 0;
}
