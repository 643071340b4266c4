/* Carries one file to or from the host over a serial line, which is its standard input and output.
 * init starts it as `courier put` or `courier get`. docs/kernel.md gives the protocol. */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SPARE_NAME ".arriving"
#define NAME_SIZE 14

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

static bool are_alike(const char *one, const char *other)
{
    static char other_block[sizeof block];
    int fd = open(one, O_RDONLY), other_fd = open(other, O_RDONLY), count;

    do {
        count = read(fd, block, sizeof block);
        if (count < 0 || read(other_fd, other_block, sizeof block) != count)
            return false;
    } while (count && memcmp(block, other_block, count) == 0);
    return count == 0;
}

/* Gives a file the first free name of NAME.old, NAME.old2 and so on, cut short to fit. */
static bool link_as_old(const char *name, char *old)
{
    char suffix[12] = ".old";

    for (int number = 2;; number++) {
        size_t length = strlen(name), room = NAME_SIZE - strlen(suffix);
        while (length > room || (name[length] & 0300) == 0200) /* not in the middle of UTF-8 */
            length--;
        memcpy(old, name, length);
        strcpy(old + length, suffix);
        if (link(name, old) == 0)
            return true;
        if (errno != EEXIST)
            return false;
        snprintf(suffix, sizeof suffix, ".old%d", number);
    }
}

/* Gives the new file its name, and returns the error. `old` gets the name of a file that is kept. */
static int install(const char *name, bool keeps, char *old)
{
    struct stat status;

    if (stat(name, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return EISDIR;
        if ((keeps && !are_alike(name, SPARE_NAME) && !link_as_old(name, old)) || unlink(name) < 0)
            return errno;
    }
    return link(SPARE_NAME, name) < 0 ? errno : 0;
}

/* An older file of that name stays until the new one is whole. */
static int put(const char *directory, const char *name)
{
    char mode[8], size[12], old[NAME_SIZE + 1] = "";

    read_field(mode, sizeof mode);
    read_field(size, sizeof size);
    if (chdir(directory) < 0)
        return refuse(receive(-1, atol(size)));
    unlink(SPARE_NAME);
    int error = receive(creat(SPARE_NAME, atoi(mode)), atol(size));
    if (!error)
        error = install(name, strchr(mode, 'k') != NULL, old);
    unlink(SPARE_NAME);
    sync();
    return error ? refuse(error) : dprintf(STDOUT_FILENO, "ok 0 %d\n%s", (int)strlen(old), old) < 0;
}

/* A device might never end, so only files and directories are sent. */
static int get(const char *directory, const char *path)
{
    struct stat status;

    if ((chdir(directory) < 0 && path[0] != '/') || stat(path, &status) < 0)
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
    return argc == 2 && strcmp(argv[1], "put") == 0 ? put(directory, path) : get(directory, path);
}
