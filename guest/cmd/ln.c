/* ln file [name] */
#include <edition.h>
#include <path.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc < 2 || (SEVENTH && argc > 3))
        quit(1, 1, "Usage: ln target [ newname ]");
    const char *file = argv[1];
    const char *name = argc > 2 ? argv[2] : path_base(file);
    if (SEVENTH && access(file, F_OK) < 0)
        quit(1, 1, "ln: %s does not exist", file);
    if (path_is_directory(file))
        quit(1, 1, SEVENTH ? "ln: %s is a directory" : "Can't link", file);
    if (path_is_directory(name))
        name = path_join(name, path_base(file));
    if (link(file, name) == 0)
        return 0;
    if (SEVENTH)
        report_error("ln");
    else
        say(1, "Can't link");
    return 1;
}
