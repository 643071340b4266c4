/* Moving a file: a new link and the loss of the old one, or a copy between file systems. */
#include "mv.h"
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <path.h>
#include <privileged.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool make_way(const char *source, const struct stat *original, const char *target)
{
    struct stat existing;
    if (stat(target, &existing) < 0)
        return true;
    if (S_ISDIR(existing.st_mode))
        return refuse("%s is a directory", target);
    if (same_file(original, &existing))
        return refuse("%s and %s are identical", source, target);
    if (existing.st_dev != original->st_dev && access(source, R_OK) < 0)
        return refuse("cannot open %s", source);
    if (access(target, W_OK) < 0 && isatty(0)) {
        dprintf(2, "mv: %s: %o mode ", target, existing.st_mode & ~S_IFMT);
        if (!read_yes())
            return false;
    }
    return unlink(target) == 0 || refuse("cannot unlink %s", target);
}

static bool copy_to(int from, const struct stat *original, const char *target)
{
    int to = creat(target, original->st_mode & ~S_IFMT);
    if (to < 0)
        return refuse("cannot create %s", target);
    bool copied = copy_descriptor(from, to) == COPY_DONE ||
                  refuse("cannot copy to %s: %s", target, strerror(errno));
    close(to);
    if (!copied) {
        unlink(target);
        return false;
    }
    time_t times[2] = {original->st_atime, original->st_mtime};
    utime(target, times);
    return true;
}

static bool copy(const char *source, const struct stat *original, const char *target)
{
    int from = open(source, O_RDONLY);
    if (from < 0)
        return refuse("cannot open %s", source);
    bool copied = copy_to(from, original, target);
    close(from);
    return copied;
}

bool move_file(const char *source, const char *target)
{
    struct stat original;
    if (stat(source, &original) < 0)
        return refuse("cannot access %s", source);
    if (S_ISDIR(original.st_mode))
        return refuse("directory rename only");
    if (!may_change_entry(source))
        return refuse("cannot unlink %s", source);
    if (!make_way(source, &original, target))
        return false;
    if (link(source, target) < 0 && !copy(source, &original, target))
        return false;
    return unlink(source) == 0 || refuse("cannot unlink %s", source);
}
