#include <alloc.h>
#include <dirent.h>
#include <fcntl.h>
#include <fdio.h>
#include <path.h>
#include <stdlib.h>
#include <tool.h>
#include <unistd.h>

#define DEEPEST 50

static struct stat first_made; /* a directory that is copied into itself must not meet its copy */
static int status;

static void report(const char *format, const char *path)
{
    complain(format, path);
    status = 1;
}

static void keep_attributes(const char *path, const struct stat *original)
{
    time_t times[2];
    times[0] = original->st_atime;
    times[1] = original->st_mtime;
    chmod(path, original->st_mode & 0777);
    utime(path, times);
}

static void copy_file(const char *from, const char *to, const struct stat *source)
{
    struct stat target;
    if (stat(to, &target) == 0 && same_file(source, &target)) {
        report("%s: can't create", to);
        return;
    }
    if (path_is_directory(to) && !remove_directory(to)) {
        report("%s: non-empty directory", to);
        return;
    }
    int input = open(from, O_RDONLY), output = input < 0 ? -1 : creat(to, 0666);
    if (output < 0)
        report(input < 0 ? "%s: can't open" : "%s: can't create", input < 0 ? from : to);
    else if (copy_descriptor(input, output) != COPY_DONE)
        report("%s: copy incomplete", from);
    else if (S_ISREG(source->st_mode) && fstat(output, &target) == 0 && S_ISREG(target.st_mode))
        keep_attributes(to, source);
    close(input);
    close(output);
}

static void copy(const char *from, const char *to, int depth);

static void copy_directory(const char *from, const char *to, int depth)
{
    StringList names = {0};
    if (!path_is_directory(to) && !make_directory(to)) {
        report("%s: can't create", to);
        return;
    }
    if (depth == 0)
        stat(to, &first_made);
    if (depth >= DEEPEST || (depth < option_number('s', DEEPEST) && !list_directory(from, &names)))
        report("%s: can't open", from);
    for (size_t i = 0; i < names.count; i++) {
        char *source = path_join(from, names.items[i]), *target = path_join(to, names.items[i]);
        copy(source, target, depth + 1);
        free(source);
        free(target);
    }
    strlist_free(&names);
}

static void copy(const char *from, const char *to, int depth)
{
    struct stat source;
    if (stat(from, &source) < 0)
        report("%s: can't open", from);
    else if (!S_ISDIR(source.st_mode))
        copy_file(from, to, &source);
    else if (depth == 0 || !same_file(&source, &first_made))
        copy_directory(from, to, depth);
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!take_options(argv + 1, "mps#") || !argv[1] || (argv[2] && argv[3]))
        usage("cp [-m] [-p] [-s [<depth>]] <from> [<to>]");
    char *from = xstrdup(resolve(argv[1]));
    const char *to = argv[2] ? resolve(argv[2]) : ".";
    if (access(from, F_OK) < 0)
        die(1, "%s: not found", argv[1]);
    if (path_is_directory(from) && !option('s') && !option('m'))
        die(1, "%s: is a directory", argv[1]);
    path_trim(from);
    if (path_is_directory(to) && !(option('m') && path_is_directory(from)))
        to = path_join(to, path_base(from));
    copy(from, to, 0);
    return status;
}
