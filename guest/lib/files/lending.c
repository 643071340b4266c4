#include <fcntl.h>
#include <lending.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* /etc/lent has the edition, and then the first and last lent inodes of its own disk. */
bool file_is_lent(const char *path)
{
    struct stat file, description;
    char line[32] = "";
    int fd = open("/etc/lent", O_RDONLY);
    if (fd < 0)
        return false;
    read(fd, line, sizeof line - 1);
    fstat(fd, &description);
    close(fd);
    const char *first = strchr(line, ' '), *last = first ? strchr(first + 1, ' ') : NULL;
    return last && stat(path, &file) == 0 && file.st_dev == description.st_dev &&
           (long)file.st_ino >= atol(first) && (long)file.st_ino <= atol(last);
}
