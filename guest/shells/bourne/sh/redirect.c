/* Redirections, and the care of descriptors. */
#include <fcntl.h>
#include <sgtty.h>
#include <string.h>
#include <unistd.h>

#include "syntax.h"

/* Once it is, a background command keeps its input instead of reading /dev/null. */
bool input_redirected;

static bool borrowed[OPEN_MAX];

int borrow(int fd)
{
    if (fd >= 0)
        borrowed[fd] = true;
    return fd;
}

void give_back(int fd)
{
    if (fd >= 0) {
        borrowed[fd] = false;
        close(fd);
    }
}

void give_all_back(void)
{
    for (int fd = 0; fd < OPEN_MAX; fd++) {
        if (borrowed[fd])
            give_back(fd);
    }
}

void open_pipe(int ends[2])
{
    if (pipe(ends) < 0)
        fail(NULL, "cannot make pipe");
    borrow(ends[0]);
    borrow(ends[1]);
}

void move_descriptor(int from, int to)
{
    if (from < 0)
        return;
    if (from != to) {
        dup2(from, to);
        close(from);
    }
    borrowed[from] = false;
    if (to == STDIN_FILENO)
        input_redirected = true;
}

void hide_descriptor(int from, int to)
{
    move_descriptor(from, to);
    ioctl(to, FIOCLEX, NULL);
}

static int open_input(const char *name)
{
    int fd = open(name, O_RDONLY);
    if (fd < 0)
        fail(name, "cannot open");
    return fd;
}

static int open_output(const char *name, bool appending)
{
    if (flags & RESTRICTED)
        fail(name, "restricted");
    int fd = appending ? open(name, O_WRONLY) : -1;
    if (fd >= 0)
        lseek(fd, 0, SEEK_END);
    else if ((fd = creat(name, 0666)) < 0)
        fail(name, "cannot create");
    return fd;
}

static void duplicate(const char *digit, int fd)
{
    if (strcmp(digit, "-") == 0) {
        close(fd);
        return;
    }
    int original = parse_number(digit);
    if (original >= USER_DESCRIPTORS)
        fail(digit, "bad file number");
    move_descriptor(dup(original), fd);
}

static void redirect_one(const Redirection *redirection)
{
    RedirectionKind kind = redirection->kind;
    if (kind == FROM_DOCUMENT) {
        move_descriptor(open_document(redirection->document), redirection->fd);
        return;
    }
    const char *name = expand_string(redirection->word);
    if (*name == '\0')
        return; /* so that <$1 is the standard input if there is no argument */
    if (kind == DUPLICATING)
        duplicate(name, redirection->fd);
    else if (kind == FROM_FILE)
        move_descriptor(open_input(name), redirection->fd);
    else
        move_descriptor(open_output(name, kind == APPENDING), redirection->fd);
}

void redirect(const Redirection *list)
{
    for (; list; list = list->next)
        redirect_one(list);
}
