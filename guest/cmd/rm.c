/* rm [-fri] file ...
 * As in the Seventh Edition, it asks and complains on the standard output. */
#include <dirent.h>
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>

static bool force, recursive, interactive;
static int failures;

static void remove_path(const char *path);

static void fail(const char *format, const char *path)
{
    dprintf(1, format, path);
    failures++;
}

static bool confirm(const char *format, const char *path)
{
    dprintf(1, format, path);
    return read_yes();
}

/* Only root may unlink a directory, so that is left to rmdir. */
static void run_rmdir(const char *path)
{
    char *command[] = {"/bin/rmdir", (char *)path, NULL};
    int status = run_and_wait(command);
    if (status != 0)
        fail(status == -1 ? "rm: %s not removed\n" : "", path);
}

static bool remove_contents(const char *path)
{
    StringList names = {0};
    if (!list_directory(path, &names))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        char *inside = path_join(path, names.items[i]);
        remove_path(inside);
        free(inside);
    }
    strlist_free(&names);
    return true;
}

static void remove_directory(const char *path)
{
    if (!recursive)
        fail("rm: %s directory\n", path);
    else if (access(path, W_OK) < 0)
        fail(force ? "" : "%s not changed\n", path);
    else if (interactive && !confirm("directory %s: ", path))
        return;
    else if (!remove_contents(path))
        fail("rm: %s: cannot read\n", path);
    else if (!path_is_dots(path) && (!interactive || confirm("%s: ", path)))
        run_rmdir(path);
}

static bool may_remove(const char *path, const struct stat *status)
{
    if (interactive)
        return confirm("%s: ", path);
    if (force || access(path, W_OK) == 0)
        return true;
    dprintf(1, "rm: %s %o mode ", path, status->st_mode & 0777);
    return read_yes();
}

static void remove_path(const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0) {
        if (!force)
            fail("rm: %s nonexistent\n", path);
    } else if (S_ISDIR(status.st_mode)) {
        remove_directory(path);
    } else if (may_remove(path, &status) && unlink(path) < 0 && (!force || interactive)) {
        fail("rm: %s not removed\n", path);
    }
}

static void read_options(const char *word)
{
    if (word[1 + strspn(word + 1, "fri")] != '\0') {
        fail("rm: unknown option %s\n", word);
        exit(1);
    }
    force = force || strchr(word, 'f');
    recursive = recursive || strchr(word, 'r');
    interactive = interactive || strchr(word, 'i');
}

int main(int argc, char **argv)
{
    force = !isatty(0);
    int i = 1;
    for (; i < argc && argv[i][0] == '-'; i++)
        read_options(argv[i]);
    for (; i < argc; i++) {
        path_trim(argv[i]);
        if (strcmp(path_base(argv[i]), "..") == 0)
            complain("rm: cannot remove `..'");
        else if (argv[i][0] == '\0') /* to the system, that names the working directory */
            fail("rm: %s nonexistent\n", argv[i]);
        else
            remove_path(argv[i]);
    }
    return failures < 0377 ? failures : 0377;
}
