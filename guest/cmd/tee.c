/* tee [-i] [-a] [file ...] */
#include <edition.h>
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* The name of each descriptor that is being written, or NULL. */
static const char *outputs[OPEN_MAX];
static int status;

static void add_output(const char *name, bool append)
{
    int fd = append ? open(name, O_WRONLY) : -1;
    if (fd >= 0)
        lseek(fd, 0, SEEK_END);
    else if (!append || errno == ENOENT)
        fd = creat(name, 0666);
    if (fd >= 0)
        outputs[fd] = name;
    else if (SEVENTH)
        complain("tee: cannot open %s", name);
}

static void distribute(const char *bytes, int count)
{
    for (int fd = 0; fd < OPEN_MAX; fd++) {
        if (outputs[fd] && !write_all(fd, bytes, count)) {
            complain("tee: write error on %s: %s", outputs[fd], strerror(errno));
            outputs[fd] = NULL;
            status = 2;
        }
    }
}

int main(int argc, char **argv)
{
    static char block[1024];
    bool append = false;
    int i = 1;
    for (; i < argc && argv[i][0] == '-'; i++) {
        append = append || strchr(argv[i], 'a');
        if (strchr(argv[i], 'i') || argv[i][1] == '\0')
            signal(SIGINT, SIG_IGN);
    }
    outputs[1] = "standard output";
    for (; i < argc; i++)
        add_output(argv[i], append);
    for (int count; (count = read(0, block, sizeof block)) > 0;)
        distribute(block, count);
    return status;
}
