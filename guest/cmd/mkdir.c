/* mkdir directory ...
 * Runs as root, since only root may make a directory's node and link to it. */
#include <edition.h>
#include <message.h>
#include <path.h>
#include <privileged.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool add_dots(const char *directory, const char *parent)
{
    char *dot = path_join(directory, "."), *dot_dot = path_join(directory, "..");
    bool linked = link(directory, dot) == 0;
    if (linked && link(parent, dot_dot) < 0) {
        unlink(dot);
        linked = false;
    }
    if (!linked)
        complain("mkdir: cannot link %s", dot);
    free(dot);
    free(dot_dot);
    return linked;
}

/* The older editions have their own words, whatever `message` says. */
static bool refuse(const char *message, int length, const char *directory)
{
    if (SIXTH)
        say(1, "%s ?", directory);
    else if (PWB)
        report_error("mkdir");
    else
        complain(message, length, directory);
    return false;
}

static bool make(const char *directory, const char *parent)
{
    if (!may_change_entry(directory))
        return refuse("mkdir: cannot access %.*s.", path_base(directory) - directory, directory);
    if (mknod(directory, S_IFDIR | 0777, 0) < 0)
        return refuse("mkdir: cannot make directory %.*s", strlen(directory), directory);
    chown(directory, getuid(), getgid());
    if (add_dots(directory, parent))
        return true;
    unlink(directory);
    return false;
}

int main(int argc, char **argv)
{
    if (SEVENTH && argc < 2)
        die(1, "mkdir: arg count");
    ignore_interruptions();
    int failures = 0;
    for (int i = 1; i < argc; i++) {
        path_trim(argv[i]);
        char *parent = path_parent(argv[i]);
        failures += !make(argv[i], parent);
        free(parent);
    }
    return PWB && failures < 0377 ? failures : failures != 0;
}
