/* cat [-u] [file ...]; PWB adds -s */
#include <edition.h>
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

static bool is_option(const char *word)
{
    if (PWB)
        return word[0] == '-' && word[1] != '\0' && word[2] == '\0';
    return strcmp(word, "-u") == 0; /* nothing is ever held back */
}

static bool names_the_input(const char *word)
{
    return word[0] == '-' && (SIXTH || word[1] == '\0');
}

int main(int argc, char **argv)
{
    bool silent = SIXTH;
    int i = 1;
    for (; i < argc && is_option(argv[i]); i++) {
        if (argv[i][1] == 's')
            silent = true;
        else if (argv[i][1] != 'u')
            complain("cat: bad flag %s", argv[i]);
    }
    if (i == argc)
        copy(0, "-");
    for (; i < argc; i++) {
        int fd = names_the_input(argv[i]) ? dup(0) : open(argv[i], O_RDONLY);
        if (fd >= 0) {
            copy(fd, argv[i]);
            close(fd);
        } else if (!silent) {
            complain("cat: can't open %s", argv[i]);
        }
    }
    return 0;
}
