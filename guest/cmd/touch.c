/* touch [-c] file ... */
#include <fcntl.h>
#include <message.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Unlike utime, this works for anyone who may write the file, and not only for its owner. */
static bool rewrite_first_byte(const char *name)
{
    char byte;
    int fd = open(name, O_RDWR);
    bool done = fd >= 0 && read(fd, &byte, 1) == 1 && lseek(fd, 0, SEEK_SET) == 0 &&
                write(fd, &byte, 1) == 1;
    close(fd);
    return done;
}

static bool touch(const char *name, bool may_create)
{
    struct stat status;
    bool exists = stat(name, &status) == 0;
    if (!exists && !may_create) {
        complain("touch: file %s does not exist.", name);
        return true;
    }
    time_t now = time(NULL), times[2] = {now, now};
    if (exists && utime(name, times) == 0)
        return true;
    if (exists && status.st_size != 0)
        return rewrite_first_byte(name);
    return close(creat(name, 0666)) == 0;
}

int main(int argc, char **argv)
{
    bool may_create = true;
    int status = 0;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "-c") == 0) {
            may_create = false;
        } else if (!touch(argv[i], may_create)) {
            complain("Cannot touch %s", argv[i]);
            status = 1;
        }
    }
    return status;
}
