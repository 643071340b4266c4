/* tty */
#include <dirent.h>
#include <edition.h>
#include <path.h>
#include <stdio.h>
#include <utmp.h>

static const char *terminal_name(void)
{
    struct stat terminal, status;
    StringList names = {0};
    if (!isatty(0) || fstat(0, &terminal) < 0 || !list_directory("/dev", &names))
        return NULL;
    for (size_t i = 0; i < names.count; i++) {
        const char *path = path_join("/dev", names.items[i]);
        if (stat(path, &status) == 0 && same_file(&status, &terminal))
            return path;
    }
    return NULL;
}

int main(void)
{
    if (!SEVENTH) {
        printf("tty%c\n", line_letter(line_name(0)));
        return 0;
    }
    const char *name = terminal_name();
    puts(name ? name : "not a tty");
    return name == NULL;
}
