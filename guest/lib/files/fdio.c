#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <text.h>
#include <unistd.h>

#define LARGEST_WRITE 16384 /* the count that comes back must fit an int */
#define COPY_SIZE 1024

bool write_all(int fd, const void *data, size_t count)
{
    const char *bytes = data;
    while (count != 0) {
        int written = write(fd, bytes, count < LARGEST_WRITE ? count : LARGEST_WRITE);
        if (written == 0)
            errno = EIO;
        if (written <= 0)
            return false;
        bytes += written;
        count -= written;
    }
    return true;
}

bool write_string(int fd, const char *s)
{
    return write_all(fd, s, strlen(s));
}

CopyResult copy_descriptor(int from, int to)
{
    static char block[COPY_SIZE];
    int count;
    while ((count = read(from, block, sizeof block)) > 0) {
        if (!write_all(to, block, count))
            return COPY_WRITE_FAILED;
    }
    return count == 0 ? COPY_DONE : COPY_READ_FAILED;
}

bool read_yes(void)
{
    char first, c;
    if (read(0, &first, 1) != 1)
        return false;
    for (c = first; c != '\n' && read(0, &c, 1) == 1;)
        continue;
    return first == 'y';
}

int open_temporary(const char *directory)
{
    Text path = {0};
    struct stat status;
    int serial = 0;
    do {
        text_clear(&path);
        text_printf(&path, "%s/t%d.%d", directory, getpid(), serial++);
    } while (stat(path.chars, &status) == 0);
    int fd = creat(path.chars, 0600);
    if (fd >= 0) {
        chmod(path.chars, 0600); /* whatever the umask */
        close(fd);               /* creat opens for writing only */
        fd = open(path.chars, O_RDWR);
        unlink(path.chars);
    }
    text_free(&path);
    return fd;
}
