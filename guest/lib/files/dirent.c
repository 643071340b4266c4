/* On the disk an entry is an i-number, low byte first, and a name padded with NULs. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ENTRY_SIZE (2 + NAME_MAX)

struct Directory {
    int fd;
    int used, filled;
    struct dirent entry;
    unsigned char bytes[32 * ENTRY_SIZE];
};

DIR *fdopendir(int fd)
{
    DIR *directory = malloc(sizeof *directory);
    if (directory) {
        directory->fd = fd;
        directory->used = directory->filled = 0;
        directory->entry.d_name[NAME_MAX] = '\0';
    }
    return directory;
}

DIR *opendir(const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0)
        return NULL;
    if (!S_ISDIR(status.st_mode)) {
        errno = ENOTDIR;
        return NULL;
    }
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return NULL;
    DIR *directory = fdopendir(fd);
    if (!directory)
        close(fd);
    return directory;
}

struct dirent *readdir(DIR *directory)
{
    for (;;) {
        if (directory->filled - directory->used < ENTRY_SIZE) {
            directory->used = 0;
            directory->filled = read(directory->fd, directory->bytes, sizeof directory->bytes);
            if (directory->filled < ENTRY_SIZE)
                return NULL;
        }
        const unsigned char *bytes = directory->bytes + directory->used;
        directory->used += ENTRY_SIZE;
        directory->entry.d_ino = bytes[0] | (unsigned)bytes[1] << 8;
        if (directory->entry.d_ino != 0) {
            memcpy(directory->entry.d_name, bytes + 2, NAME_MAX);
            return &directory->entry;
        }
    }
}

int closedir(DIR *directory)
{
    int result = close(directory->fd);
    free(directory);
    return result;
}

bool list_directory(const char *path, StringList *names)
{
    DIR *directory = opendir(path);
    if (!directory)
        return false;
    for (struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        if (!path_is_dots(entry->d_name))
            strlist_add(names, entry->d_name);
    }
    closedir(directory);
    return true;
}
