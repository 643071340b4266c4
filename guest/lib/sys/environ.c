#include <errno.h>
#include <unistd.h>

char **environ;
int errno;
