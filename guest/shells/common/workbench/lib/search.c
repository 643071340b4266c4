#include <errno.h>
#include <fcntl.h>
#include <path.h>
#include <program.h>
#include <search.h>
#include <stdlib.h>
#include <text.h>
#include <unistd.h>

#define ROOT_PATH "/bin:/etc:/"

const char *login_directory(void)
{
    const char *home = getenv("HOME");
    return home ? home : "/";
}

void read_search(Search *search)
{
    search->path = getuid() == 0 ? ROOT_PATH : DEFAULT_PATH;
    search->shell = "/bin/sh";
    char *name = path_join(login_directory(), ".path");
    int fd = open(name, O_RDONLY);
    free(name);
    if (fd < 0)
        return;
    Text line = {0};
    if (text_read_shared_line(&line, fd))
        search->path = text_take(&line);
    if (text_read_shared_line(&line, fd) && line.length > 0)
        search->shell = text_take(&line);
    close(fd);
}

const char *exec_failure(void)
{
    switch (errno) {
    case EACCES:
        return "file not executable";
    case ENOMEM:
        return "too large";
    case E2BIG:
        return "arg list too long";
    case ETXTBSY:
        return "text busy";
    default:
        return "not found";
    }
}
