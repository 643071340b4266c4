/* lpr [-crm] [file ...]
 * There is no printer, so each job stays in the queue, where it can be read. */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define QUEUE "/usr/spool/lpd"
#define PATH_SIZE (sizeof QUEUE + NAME_MAX + 1)

/* The job gets its number from link, which gives no two processes the same name. */
static int start_job(void)
{
    char draft[PATH_SIZE], path[PATH_SIZE];
    snprintf(draft, sizeof draft, QUEUE "/.%d", getpid());
    int fd = creat(draft, 0644);
    for (unsigned number = 1; fd >= 0; number++) {
        snprintf(path, sizeof path, QUEUE "/job%03u", number);
        if (link(draft, path) == 0) {
            unlink(draft);
            return fd;
        }
        if (errno != EEXIST)
            break;
    }
    die(1, "lpr: %s: %s", QUEUE, strerror(errno));
}

static void enqueue(int fd)
{
    int job = start_job();
    if (copy_descriptor(fd, job) != COPY_DONE)
        die(1, "lpr: %s", strerror(errno));
    close(job);
}

int main(int argc, char **argv)
{
    bool removes = false;
    int i = 1, status = 0;
    for (; i < argc && argv[i][0] == '-'; i++)
        removes |= strcmp(argv[i], "-r") == 0;
    if (i == argc)
        enqueue(STDIN_FILENO);
    for (; i < argc; i++) {
        int fd = open(argv[i], O_RDONLY);
        if (fd >= 0)
            enqueue(fd);
        if (fd < 0 || (removes && unlink(argv[i]) < 0)) {
            printf("Cannot %s %s\n", fd < 0 ? "open" : "remove", argv[i]);
            status = 1;
        }
        close(fd);
    }
    return status;
}
