/* lpr [-crm] [file ...]
 * The printer is quick enough to need no queue. */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PRINTER "/dev/lp"

/* Each job ends its page. */
static void print(int fd)
{
    int printer = open(PRINTER, O_WRONLY);

    if (printer < 0 || copy_descriptor(fd, printer) != COPY_DONE || !write_string(printer, "\f"))
        die(1, "lpr: %s: %s", PRINTER, strerror(errno));
    close(printer);
}

int main(int argc, char **argv)
{
    bool removes = false;
    int i = 1, status = 0;
    for (; i < argc && argv[i][0] == '-'; i++)
        removes |= strcmp(argv[i], "-r") == 0;
    if (i == argc)
        print(STDIN_FILENO);
    for (; i < argc; i++) {
        int fd = open(argv[i], O_RDONLY);
        if (fd >= 0)
            print(fd);
        if (fd < 0 || (removes && unlink(argv[i]) < 0)) {
            printf("Cannot %s %s\n", fd < 0 ? "open" : "remove", argv[i]);
            status = 1;
        }
        close(fd);
    }
    return status;
}
