/* Moving a directory, as root: every permission of the real user is checked here.
 * A run moves one directory at most, so names are not freed. */
#include "mv.h"
#include <edition.h>
#include <path.h>
#include <privileged.h>
#include <string.h>
#include <unistd.h>

static bool is_within(const char *path, const char *directory)
{
    size_t length = strlen(directory);
    return strncmp(path, directory, length) == 0 && (path[length] == '\0' || path[length] == '/');
}

static bool on_one_device(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev;
}

/* The names are full ones, which stay good while the tree changes. */
static bool relink(const char *source, const char *target, bool parent_changes)
{
    char *dot_dot = path_join(target, ".."), *new_parent = path_parent(target);
    ignore_interruptions();
    if (link(source, target) < 0)
        return refuse("cannot link %s to %s", target, source);
    if (unlink(source) < 0) {
        unlink(target);
        return refuse("%s: cannot unlink", source);
    }
    if (parent_changes && (unlink(dot_dot) < 0 || link(new_parent, dot_dot) < 0))
        return refuse("cannot link %s to %s", dot_dot, new_parent);
    return true;
}

static bool no_write_access(const char *path)
{
    return refuse(PWB ? "No write access to %s" : "no write access to %s", path);
}

static bool check_names(const char *source, const char *target)
{
    if (path_is_dots(source) || *path_base(source) == '\0')
        return refuse(PWB ? "Cannot rename %s" : "cannot rename %s", source);
    if (!may_change_entry(target))
        return no_write_access(path_parent(target));
    if (!may_change_entry(source))
        return no_write_access(path_parent(source));
    if (access(target, F_OK) == 0)
        return refuse(BY_EDITION("Directory target exists.", "Directory %s exists", "%s exists"), target);
    return true;
}

bool move_directory(const char *source, const char *target)
{
    if (!check_names(source, target))
        return false;
    char *directory = full_directory_name(source);
    char *new_parent = full_directory_name(path_parent(target));
    if (!directory || !new_parent)
        return refuse("cannot locate parent");
    char *old_parent = path_parent(directory);
    bool parent_changes = strcmp(old_parent, new_parent) != 0;
    if (parent_changes && access(source, W_OK) < 0)
        return no_write_access(source);
    if (!on_one_device(directory, old_parent) || !on_one_device(directory, new_parent))
        return refuse("cannot move directories across devices");
    if (is_within(new_parent, directory))
        return refuse("cannot move a directory into itself");
    return relink(directory, path_join(new_parent, path_base(target)), parent_changes);
}
