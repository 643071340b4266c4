/* mkdir directory ...
 * Runs as root, since only root may make a directory's node and link to it. */
#include <message.h>
#include <path.h>
#include <privileged.h>
#include <stdlib.h>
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

static bool make(const char *directory, const char *parent)
{
    if (!may_change_entry(directory)) {
        complain("mkdir: cannot access %.*s.", (int)(path_base(directory) - directory), directory);
        return false;
    }
    if (mknod(directory, S_IFDIR | 0777, 0) < 0) {
        complain("mkdir: cannot make directory %s", directory);
        return false;
    }
    chown(directory, getuid(), getgid());
    if (add_dots(directory, parent))
        return true;
    unlink(directory);
    return false;
}

int main(int argc, char **argv)
{
    if (argc < 2)
        die(1, "mkdir: arg count");
    ignore_interruptions();
    int status = 0;
    for (int i = 1; i < argc; i++) {
        path_trim(argv[i]);
        char *parent = path_parent(argv[i]);
        if (!make(argv[i], parent))
            status = 1;
        free(parent);
    }
    return status;
}
