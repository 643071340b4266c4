/* ln file [name] */
#include <path.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc < 2 || argc > 3) {
        dprintf(1, "Usage: ln target [ newname ]\n");
        return 1;
    }
    const char *file = argv[1];
    const char *name = argc == 3 ? argv[2] : path_base(file);
    struct stat status;
    if (stat(file, &status) < 0) {
        dprintf(1, "ln: %s does not exist\n", file);
        return 1;
    }
    if (S_ISDIR(status.st_mode)) {
        dprintf(1, "ln: %s is a directory\n", file);
        return 1;
    }
    if (path_is_directory(name))
        name = path_join(name, path_base(file));
    if (link(file, name) < 0) {
        perror("ln");
        return 1;
    }
    return 0;
}
