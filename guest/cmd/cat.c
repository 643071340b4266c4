/* cat [-u] [file ...] */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <string.h>
#include <unistd.h>

/* Copying a file onto its own end would fill the disk. */
static bool is_the_output(int fd)
{
    struct stat input, output;
    return fstat(1, &output) == 0 && S_ISREG(output.st_mode) && fstat(fd, &input) == 0 &&
           same_file(&input, &output);
}

static void copy(int fd, const char *name)
{
    if (is_the_output(fd)) {
        complain("cat: input %s is output", name);
        return;
    }
    CopyResult result = copy_descriptor(fd, 1);
    if (result == COPY_WRITE_FAILED)
        die(2, "cat: write error: %s", strerror(errno));
    if (result == COPY_READ_FAILED)
        die(2, "cat: can't read %s: %s", name, strerror(errno));
}

int main(int argc, char **argv)
{
    int first = argc > 1 && strcmp(argv[1], "-u") == 0 ? 2 : 1; /* nothing is ever held back */
    if (first == argc)
        copy(0, "-");
    for (int i = first; i < argc; i++) {
        int fd = strcmp(argv[i], "-") == 0 ? dup(0) : open(argv[i], O_RDONLY);
        if (fd < 0) {
            complain("cat: can't open %s", argv[i]);
            continue;
        }
        copy(fd, argv[i]);
        close(fd);
    }
    return 0;
}
