#include <dirent.h>
#include <errno.h>
#include <path.h>
#include <stdlib.h>
#include <tool.h>
#include <unistd.h>

#define DEEPEST 50

static bool is_confirmed(const char *name)
{
    static Text answer;
    if (!option('v'))
        return true;
    dprintf(2, "%s? ", name);
    return text_read_line(&answer, stdin) && (*text_string(&answer) | 040) == 'y';
}

static void remove_one(const char *path, const char *name, bool is_directory)
{
    if (!is_confirmed(name))
        return;
    if (is_directory) {
        if (!remove_directory(path))
            complain("%s: directory not empty", name);
    } else if (access(path, W_OK) < 0 && !option('f')) {
        complain("%s: protected", name);
    } else if (unlink(path) < 0) {
        complain("%s: %s", name, errno == EACCES ? "protected" : "can't delete");
    }
}

static void empty(const char *directory, int depth)
{
    StringList names = {0};
    if (depth > DEEPEST)
        complain("%s: directories nested too deeply", directory);
    else if (!list_directory(directory, &names))
        complain("%s: can't attach", directory);
    for (size_t i = 0; i < names.count; i++) {
        char *path = path_join(directory, names.items[i]);
        bool is_directory = path_is_directory(path);
        if (is_directory && depth < option_number('s', DEEPEST + 1))
            empty(path, depth + 1);
        remove_one(path, path, is_directory);
        free(path);
    }
    strlist_free(&names);
}

static void delete (const char *pathname)
{
    const char *path = resolve(pathname);
    bool is_directory = path_is_directory(path);
    if (*pathname == '\0') {
        complain("delete current directory by name only");
    } else if (access(path, F_OK) < 0) {
        complain("%s: not found", pathname);
    } else {
        if (is_directory && option('s'))
            empty(path, 1);
        if (!is_directory || !option('s') || option('d'))
            remove_one(path, pathname, is_directory);
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!take_options(argv + 1, "dfvn!s+"))
        usage("del { -{d|f|s[<depth>]|v} } { -n | <path> }");
    if (!argv[1])
        die(1, "delete current directory by name only");
    each_input(argv + 1, delete);
    return 0;
}
