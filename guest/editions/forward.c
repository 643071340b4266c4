/* Stands in /usr/bin, which all worlds share, and runs the caller's world's command of the same name. */
#include <fdio.h>
#include <path.h>
#include <string.h>
#include <unistd.h>

#define LONGEST_NAME 14

int main(int argc, char **argv)
{
    static char path[sizeof "/bin/" + LONGEST_NAME] = "/bin/";
    if (argc > 0) {
        strncpy(path + strlen(path), path_base(argv[0]), LONGEST_NAME);
        execv(path, argv);
    }
    write_string(2, path);
    write_string(2, ": cannot execute\n");
    return 127;
}
