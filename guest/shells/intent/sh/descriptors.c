#include <errno.h>
#include <path.h>
#include <string.h>

#include "process_state.h"

/* Across an exec, the other half of two-way descriptor N goes as this one. */
#define partner_of(n) ((n) + DESCRIPTORS)

Channel descriptors[DESCRIPTORS];

static int holders[OPEN_MAX];
static bool appending[OPEN_MAX];

int hold(int fd)
{
    if (fd != CLOSED)
        holders[fd]++;
    return fd;
}

static void close_unheld(int fd)
{
    close(fd);
    appending[fd] = false;
}

void let_go(int fd)
{
    if (fd != CLOSED && --holders[fd] == 0)
        close_unheld(fd);
}

void mark_appending(int fd)
{
    appending[fd] = true;
}

int wind_if_appending(int fd)
{
    if (fd != CLOSED && appending[fd])
        lseek(fd, 0, SEEK_END);
    return fd;
}

void set_channel(Channel *channel, int in, int out)
{
    hold(in);
    hold(out);
    let_go(channel->in);
    let_go(channel->out);
    channel->in = in;
    channel->out = out;
}

/* A program that knows nothing of the pair gets the half that it is likely to use. */
static bool is_mainly_output(int n)
{
    return n == STDOUT_FILENO || n == STDERR_FILENO;
}

static bool is_pipe(int fd)
{
    struct stat status;
    return fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode);
}

void inherit_descriptors(void)
{
    for (int n = 0; n < DESCRIPTORS; n++) {
        struct stat status;
        int own = fstat(n, &status) == 0 ? n : CLOSED, other = own;
        if (own != CLOSED && S_ISFIFO(status.st_mode) && is_pipe(partner_of(n)))
            other = partner_of(n);
        descriptors[n].in = hold(is_mainly_output(n) ? other : own);
        descriptors[n].out = hold(is_mainly_output(n) ? own : other);
    }
}

void keep_only(const int *fds, int count)
{
    int before[OPEN_MAX];
    memcpy(before, holders, sizeof before);
    memset(holders, 0, sizeof holders);
    for (; count > 0; count--)
        hold(*fds++);
    for (int fd = 0; fd < OPEN_MAX; fd++) {
        if (before[fd] != 0 && holders[fd] == 0)
            close_unheld(fd);
    }
}

void keep_only_table(void)
{
    keep_only(&descriptors[0].in, 2 * DESCRIPTORS);
}

/* Frees `fd` to be overwritten, by giving those that want its file a copy. */
static void move_aside(int fd, int *wanted)
{
    int copy = CLOSED;
    for (int n = fd + 1; n < OPEN_MAX; n++) {
        if (wanted[n] == fd)
            wanted[n] = copy != CLOSED ? copy : (copy = hold(dup(fd)));
    }
}

void install_descriptors(void)
{
    int wanted[OPEN_MAX];
    keep_only_table();
    for (int n = 0; n < DESCRIPTORS; n++) {
        int in = descriptors[n].in, out = wind_if_appending(descriptors[n].out);
        wanted[n] = is_mainly_output(n) ? out : in;
        wanted[partner_of(n)] = in == out ? CLOSED : is_mainly_output(n) ? in : out;
    }
    for (int n = 0; n < OPEN_MAX; n++) {
        if (wanted[n] != CLOSED && wanted[n] != n) {
            move_aside(n, wanted);
            dup2(wanted[n], hold(n));
            wanted[n] = n;
        }
    }
    keep_only(wanted, OPEN_MAX);
    descriptors[STDERR_FILENO].out = STDERR_FILENO; /* in case the exec fails */
}

static void close_listing(Undo *undo)
{
    DIR *directory = ((Listing *)undo)->directory;
    if (directory)
        closedir(directory);
}

void open_listing(Listing *listing, const char *path)
{
    listing->directory = opendir(*path == '\0' ? "." : real_path(path));
    push_undo(&listing->undo, close_listing);
    if (!listing->directory && (errno == ENOMEM || errno == EMFILE || errno == ENFILE))
        fail("glob", "%s: %s", *path == '\0' ? "." : path, strerror(errno));
}

const char *next_name(Listing *listing)
{
    for (struct dirent *entry; listing->directory && (entry = readdir(listing->directory));) {
        if (entry->d_name[0] != '.' || !path_is_dots(entry->d_name))
            return entry->d_name;
    }
    return NULL;
}
