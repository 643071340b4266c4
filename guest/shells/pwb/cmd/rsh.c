/* rsh: the shell, which is restricted when it is called by this name. */
#include <fdio.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc > 0) {
        argv[0] = argv[0][0] == '-' ? "-rsh" : "rsh";
        execv("/bin/pwb", argv);
    }
    write_string(2, "rsh: no shell\n");
    return 1;
}
