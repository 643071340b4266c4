/* Carries one file to or from the host over a serial line, which is its standard input and output.
 * init starts it as `courier put` or `courier get`. docs/kernel.md gives the protocol. */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SPARE_NAME ".arriving"

static char block[512];

static void read_field(char *field, unsigned size)
{
    for (char c; read(STDIN_FILENO, &c, 1) == 1 && c;) {
        if (size > 1) {
            *field++ = c;
            size--;
        }
    }
    *field = '\0';
}

static int refuse(int error)
{
    dprintf(STDOUT_FILENO, "error %s\n", strerror(error));
    return 1;
}

/* Takes all that the host sends, even once it cannot be kept. Returns the first error. */
static int receive(int fd, long size)
{
    int error = fd < 0 ? errno : 0;

    while (size > 0) {
        int count = read(STDIN_FILENO, block, size < (long)sizeof block ? (size_t)size : sizeof block);
        if (count <= 0)
            return EIO;
        if (!error && !write_all(fd, block, count))
            error = errno;
        size -= count;
    }
    return error;
}

/* An older file of that name stays until the new one is whole. */
static int put(const char *name)
{
    char mode[8], size[12];

    read_field(mode, sizeof mode);
    read_field(size, sizeof size);
    unlink(SPARE_NAME);
    int error = receive(creat(SPARE_NAME, atoi(mode)), atol(size));
    if (!error && ((unlink(name) < 0 && errno != ENOENT) || link(SPARE_NAME, name) < 0))
        error = errno;
    unlink(SPARE_NAME);
    sync();
    return error ? refuse(error) : !write_string(STDOUT_FILENO, "ok 0 0\n");
}

/* A device might never end, so only files and directories are sent. */
static int get(const char *path)
{
    struct stat status;

    if (stat(path, &status) < 0)
        return refuse(errno);
    if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return refuse(ENODEV);
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return refuse(errno);
    dprintf(STDOUT_FILENO, "ok %u %ld\n", (unsigned)status.st_mode, status.st_size);
    for (off_t left = status.st_size; left > 0; left -= sizeof block) {
        memset(block, 0, sizeof block); /* in case the file has shrunk */
        read(fd, block, sizeof block);
        write_all(STDOUT_FILENO, block, left < (off_t)sizeof block ? (size_t)left : sizeof block);
    }
    return 0;
}

int main(int argc, char **argv)
{
    char directory[64], path[256];

    read_field(directory, sizeof directory);
    read_field(path, sizeof path);
    chdir(directory);
    return argc == 2 && strcmp(argv[1], "put") == 0 ? put(path) : get(path);
}
