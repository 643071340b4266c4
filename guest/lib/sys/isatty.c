#include <sgtty.h>
#include <unistd.h>

int isatty(int fd)
{
    struct sgttyb modes;

    return gtty(fd, &modes) == 0;
}
