#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <rescue.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

volatile sig_atomic_t hung_up;

/* The alarm ends a read that began just after the signal, or a write to a stopped terminal. */
static void note_hangup(int number)
{
    signal(number, note_hangup);
    signal(SIGALRM, note_hangup);
    alarm(1);
    hung_up = true;
}

void treat_as_hangup(int number)
{
    if (signal(number, note_hangup) == SIG_IGN)
        signal(number, SIG_IGN);
}

/* Several editors may be hung up together, and only a link tests a name and takes it in one step. */
static bool claim_name(const char *draft, const char *directory, const char *name, char *path)
{
    snprintf(path, RESCUE_PATH_SIZE, "%s%s", directory, name);
    for (int serial = 2; link(draft, path) < 0; serial++) {
        if (errno != EEXIST || serial > 9999)
            return false;
        snprintf(path, RESCUE_PATH_SIZE, "%s%s%d", directory, name, serial);
    }
    return true;
}

/* `directory` is empty, or ends in a slash. What fitted on a full disk is left there. */
static bool write_new(const char *directory, const char *name, char *path, RescueWriter *writer,
                      const void *text)
{
    char draft[RESCUE_PATH_SIZE];

    snprintf(draft, sizeof draft, "%s#hup%d", directory, getpid());
    int fd = creat(draft, 0600);
    if (fd < 0)
        return false;
    bool is_named = claim_name(draft, directory, name, path);
    unlink(draft);
    bool is_whole = is_named && writer(fd, text);
    close(fd);
    return is_whole;
}

/* The account knows better than $HOME, which a user can change and an older shell drops. */
static const char *home_directory(void)
{
    const struct passwd *account = getuid() != 0 ? getpwuid(getuid()) : NULL;
    const char *home = account ? account->pw_dir : getenv("HOME");

    return home ? home : "/";
}

const char *rescue_at_home(const char *name, RescueWriter *writer, const void *text)
{
    static char path[RESCUE_PATH_SIZE];
    char directory[RESCUE_PATH_SIZE - 16];

    snprintf(directory, sizeof directory, "%s/", home_directory());
    return write_new(directory, name, path, writer, text) ? path : NULL;
}

static bool is_on_home_disk(const char *path)
{
    struct stat file, home;

    return stat(path, &file) == 0 && stat(home_directory(), &home) == 0 && file.st_dev == home.st_dev;
}

const char *rescue(const char *name, RescueWriter *writer, const void *text)
{
    static char path[RESCUE_PATH_SIZE];
    const char *here = write_new("", name, path, writer, text) ? path : NULL;

    if (here && is_on_home_disk(here))
        return here;
    const char *at_home = rescue_at_home(name, writer, text);
    return at_home ? at_home : here;
}
