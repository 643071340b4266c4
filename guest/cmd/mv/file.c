/* Moving a file: a new link and the loss of the old one, or a copy between file systems. */
#include "mv.h"
#include <edition.h>
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <path.h>
#include <privileged.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool cannot_unlink(const char *path, const char *in_the_sixth)
{
    return refuse(BY_EDITION(in_the_sixth, "Cannot unlink %s", "cannot unlink %s"), path);
}

static bool make_way(const char *source, const struct stat *original, const char *target)
{
    struct stat existing;
    if (stat(target, &existing) < 0)
        return true;
    if (S_ISDIR(existing.st_mode))
        return refuse("%s is a directory", target);
    if (same_file(original, &existing))
        return refuse(SIXTH ? "Files are identical." : "%s and %s are identical", source, target);
    if (existing.st_dev != original->st_dev && access(source, R_OK) < 0)
        return refuse("cannot open %s", source);
    if (access(target, W_OK) < 0 && (SIXTH || isatty(0))) {
        dprintf(MESSAGES, "%s%s: %o mode ", PREFIX, target, existing.st_mode & ~S_IFMT);
        if (!read_yes())
            return false;
    }
    return unlink(target) == 0 || cannot_unlink(target, "Cannot remove target file.");
}

static bool copy_to(int from, const struct stat *original, const char *target)
{
    int to = creat(target, original->st_mode & ~S_IFMT);
    if (to < 0) { /* the originals left the copying, and so this message, to cp */
        say(SIXTH ? 1 : 2, BY_EDITION("Can't create new file.", "cp cannot create %s", "cp: cannot create %s"),
            target);
        return false;
    }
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
        return refuse(BY_EDITION("Source file non-existent", "%s non-existent", "cannot access %s"), source);
    if (S_ISDIR(original.st_mode))
        return refuse("directory rename only");
    if (!may_change_entry(source))
        return cannot_unlink(source, "Cannot unlink source file.");
    if (!make_way(source, &original, target))
        return false;
    if (link(source, target) < 0 && !copy(source, &original, target))
        return false;
    return unlink(source) == 0 || cannot_unlink(source, "Cannot unlink source file.");
}
