/* rmdir directory ...
 * Runs as root, since only root may unlink a directory. */
#include <dirent.h>
#include <edition.h>
#include <message.h>
#include <path.h>
#include <privileged.h>
#include <stdlib.h>

static const char not_empty[] = "rmdir: %s not empty";

/* The checks return a message, in which %s is the name, or NULL if all is well. */
static const char *check_empty(const char *path)
{
    DIR *directory = opendir(path);
    if (!directory)
        return "rmdir: %s unreadable";
    struct dirent *entry;
    while ((entry = readdir(directory)) != NULL && path_is_dots(entry->d_name))
        continue;
    closedir(directory);
    return entry ? not_empty : NULL;
}

static bool is_root_of_file_system(const char *path, const struct stat *status)
{
    struct stat above;
    char *parent = path_parent(path);
    bool root = stat(parent, &above) < 0 || above.st_dev != status->st_dev ||
                same_file(&above, status);
    free(parent);
    return root;
}

static const char *check(const char *path)
{
    struct stat status, current;
    if (access(path, F_OK) < 0 || stat(path, &status) < 0)
        return "rmdir: %s non-existent";
    if (!S_ISDIR(status.st_mode))
        return "rmdir: %s not a directory";
    if (stat(".", &current) == 0 && same_file(&status, &current))
        return "rmdir: cannot remove current directory";
    const char *objection = check_empty(path);
    if (objection)
        return objection;
    if (path_is_dots(path))
        return "rmdir: cannot remove . or ..";
    if (!may_change_entry(path) || is_root_of_file_system(path, &status))
        return "rmdir: %s: no permission";
    return NULL;
}

static void unlink_entry(const char *directory, const char *name)
{
    char *path = path_join(directory, name);
    unlink(path);
    free(path);
}

/* A name such as d/../d would stop working half way, so the full name is used. */
static bool dismantle(const char *path)
{
    char *directory = full_directory_name(path);
    if (!directory)
        return false;
    unlink_entry(directory, "..");
    unlink_entry(directory, ".");
    bool removed = unlink(directory) == 0;
    free(directory);
    return removed;
}

/* Returns the status. The older editions tell only whether the directory was empty. */
static int report(const char *objection, const char *path)
{
    if (SEVENTH)
        complain(objection, path);
    else if (objection == not_empty)
        say(1, SIXTH ? "%s -- directory not empty" : "%s: directory not empty", path);
    else
        say(1, "%s ?", path);
    return PWB && objection != not_empty ? 2 : 1;
}

int main(int argc, char **argv)
{
    if (SEVENTH && argc < 2)
        die(1, "rmdir: arg count");
    ignore_interruptions();
    int status = 0;
    for (int i = 1; i < argc; i++) {
        path_trim(argv[i]);
        const char *objection = check(argv[i]);
        if (!objection && !dismantle(argv[i]))
            objection = "rmdir: %s not removed";
        if (objection)
            status = report(objection, argv[i]);
    }
    return status;
}
