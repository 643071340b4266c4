/* Opening files. As in the Seventh Edition, open never creates: creat does.
 * To append, seek to the end. */
#pragma once

#include <sys/types.h>

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2

int open(const char *path, int how);
int creat(const char *path, mode_t mode);
