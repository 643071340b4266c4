/* cp file copy; cp file ... directory */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool copy_to(int from, const char *target)
{
    struct stat original, existing;
    fstat(from, &original);
    if (stat(target, &existing) == 0 && same_file(&original, &existing)) {
        complain("cp: cannot copy file to itself.");
        return false;
    }
    int to = creat(target, original.st_mode & ~S_IFMT);
    if (to < 0) {
        complain("cp: cannot create %s", target);
        return false;
    }
    CopyResult result = copy_descriptor(from, to);
    if (result == COPY_READ_FAILED)
        complain("cp: read error: %s", strerror(errno));
    else if (result == COPY_WRITE_FAILED)
        complain("cp: write error: %s", strerror(errno));
    close(to);
    return result == COPY_DONE;
}

static bool copy(const char *source, const char *target)
{
    int from = open(source, O_RDONLY);
    if (from < 0) {
        complain("cp: cannot open %s", source);
        return false;
    }
    bool copied = copy_to(from, target);
    close(from);
    return copied;
}

int main(int argc, char **argv)
{
    const char *destination = argv[argc - 1];
    if (argc < 3 || !path_is_directory(destination)) {
        if (argc != 3)
            die(1, "Usage: cp: f1 f2; or cp f1 ... fn d2");
        return !copy(argv[1], destination);
    }
    int failures = 0;
    for (int i = 1; i < argc - 1; i++) {
        char *target = path_join(destination, path_base(argv[i]));
        failures += !copy(argv[i], target);
        free(target);
    }
    return failures < 0377 ? failures : 0377;
}
