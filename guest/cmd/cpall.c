/* cpall file ... directory
 * The Sixth Edition's cp took one file at a time. Ours takes several, and so can do the work. */
#include <message.h>
#include <path.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc < 3)
        die(1, "arg count");
    /* With the dot, a file is never taken for the directory and written over. */
    argv[argc - 1] = path_join(argv[argc - 1], ".");
    execv("/worlds/thompson/bin/cp", argv);
    die(1, "cpall: cannot run cp");
}
