/* cp file copy; cp file ... directory */
#include <edition.h>
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MESSAGES (SIXTH ? 1 : 2)

static bool copy_to(int from, const char *target)
{
    struct stat original, existing;
    fstat(from, &original);
    if (stat(target, &existing) == 0 && same_file(&original, &existing)) {
        say(MESSAGES, SIXTH ? "Copying file to itself." : "cp: cannot copy file to itself.");
        return false;
    }
    int to = creat(target, original.st_mode & ~S_IFMT);
    if (to < 0) {
        say(MESSAGES, BY_EDITION("Can't create new file.", "cp cannot create %s", "cp: cannot create %s"),
            target);
        return false;
    }
    CopyResult result = copy_descriptor(from, to);
    if (result == COPY_READ_FAILED)
        say(MESSAGES, BY_EDITION("Read error", "cp read error", "cp: read error: %s"), strerror(errno));
    else if (result == COPY_WRITE_FAILED)
        complain("cp: write error: %s", strerror(errno));
    close(to);
    return result == COPY_DONE;
}

static bool copy(const char *source, const char *target)
{
    int from = open(source, O_RDONLY);
    if (from < 0) {
        say(MESSAGES, BY_EDITION("Cannot open old file.", "cp cannot open %s", "cp: cannot open %s"), source);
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
            quit(MESSAGES, 1, SEVENTH ? "Usage: cp: f1 f2; or cp f1 ... fn d2" : "Usage: cp oldfile newfile");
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
