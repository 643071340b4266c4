/* rm [-fri] file ...
 * Before the Seventh Edition, -r empties directories and leaves them, and options stand anywhere. */
#include <dirent.h>
#include <edition.h>
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>

#define MESSAGES (PWB ? 2 : 1)

static bool force, recursive, interactive;
static bool leaves_directories = !SEVENTH;
static int failures;

static void remove_path(const char *path);

static void fail(const char *format, const char *path)
{
    dprintf(MESSAGES, format, path);
    failures++;
}

static bool confirm(const char *format, const char *path)
{
    dprintf(MESSAGES, format, path);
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

static void fail_as_missing(const char *path)
{
    fail(SEVENTH ? "rm: %s nonexistent\n" : "%s: non existent\n", path);
}

static bool remove_contents(const char *path)
{
    StringList names = {0};
    if (!list_directory(path, &names))
        return false;
    if (leaves_directories)
        strlist_sort(&names, 0);
    bool any = false;
    for (size_t i = 0; i < names.count; i++) {
        if (leaves_directories && names.items[i][0] == '.') /* they went by the pattern `*` */
            continue;
        char *inside = path_join(path, names.items[i]);
        remove_path(inside);
        free(inside);
        any = true;
    }
    if (leaves_directories && !any)
        complain("No match");
    strlist_free(&names);
    return true;
}

static void remove_directory(const char *path)
{
    if (!recursive)
        fail(SEVENTH ? "rm: %s directory\n" : "%s: directory\n", path);
    else if (SEVENTH && access(path, W_OK) < 0)
        fail(force ? "" : "%s not changed\n", path);
    else if (interactive && !confirm("directory %s: ", path))
        return;
    else if (!remove_contents(path))
        fail("rm: %s: cannot read\n", path);
    else if (!leaves_directories && !path_is_dots(path) && (!interactive || confirm("%s: ", path)))
        run_rmdir(path);
}

static bool may_remove(const char *path, const struct stat *status)
{
    if (interactive)
        return confirm("%s: ", path);
    if (force || access(path, W_OK) == 0)
        return true;
    if (SEVENTH)
        dprintf(MESSAGES, "rm: %s %o mode ", path, status->st_mode & 0777);
    else
        dprintf(MESSAGES, "%s: %o mode ", path, status->st_mode);
    return read_yes();
}

static void remove_path(const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0) {
        if (SIXTH || !force)
            fail_as_missing(path);
    } else if (S_ISDIR(status.st_mode)) {
        remove_directory(path);
    } else if (may_remove(path, &status) && unlink(path) < 0 && (!SEVENTH || !force || interactive)) {
        fail(SEVENTH ? "rm: %s not removed\n" : "%s: not removed\n", path);
    }
}

/* False if the word is to be taken for a name. */
static bool read_options(const char *word)
{
    bool known = word[1 + strspn(word + 1, "fri")] == '\0';
    if (!SEVENTH && (!known || word[1] == '\0'))
        return false;
    if (!known)
        quit(MESSAGES, 1, "rm: unknown option %s", word);
    force = force || strchr(word, 'f');
    recursive = recursive || strchr(word, 'r');
    interactive = interactive || strchr(word, 'i');
    if (interactive || strlen(word) > 2) /* only the Seventh Edition knew -i or -rf */
        leaves_directories = false;
    return true;
}

int main(int argc, char **argv)
{
    force = !isatty(0);
    bool options_allowed = true;
    for (int i = 1; i < argc; i++) {
        if (options_allowed && argv[i][0] == '-' && read_options(argv[i]))
            continue;
        options_allowed = !SEVENTH;
        path_trim(argv[i]);
        if (strcmp(path_base(argv[i]), "..") == 0)
            complain("rm: cannot remove `..'");
        else if (argv[i][0] == '\0') /* to the system, that names the working directory */
            fail_as_missing(argv[i]);
        else
            remove_path(argv[i]);
    }
    return failures < 0377 ? failures : 0377;
}
