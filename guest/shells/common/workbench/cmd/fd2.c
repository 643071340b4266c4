/* fd2 [+ | -file | --file] command [argument ...] */
#include <errno.h>
#include <fcntl.h>
#include <message.h>
#include <program.h>
#include <search.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_FILE "msg.out"

static void divert_to(const char *name, bool append)
{
    if (*name == '\0')
        name = DEFAULT_FILE;
    int fd = append ? open(name, O_WRONLY) : -1;
    if (fd < 0 && (!append || errno == ENOENT))
        fd = creat(name, 0666);
    if (fd < 0) { /* the command still runs, as it did */
        complain("fd2: cannot create %s", name);
        return;
    }
    lseek(fd, 0, SEEK_END);
    if (fd != 2) {
        dup2(fd, 2);
        close(fd);
    }
}

int main(int argc, char **argv)
{
    char **command = argv + (argc > 0);
    const char *place = *command && (**command == '+' || **command == '-') ? *command++ : "-";
    if (!*command)
        die(1, "usage: fd2 [+ | -file | --file] command [argument ...]");
    bool append = strncmp(place, "--", 2) == 0;
    if (*place == '+')
        dup2(1, 2);
    else
        divert_to(place + 1 + append, append);
    Search search;
    read_search(&search);
    exec_command(command, search.path, search.shell);
    die(1, "%s: %s", *command, exec_failure());
}
