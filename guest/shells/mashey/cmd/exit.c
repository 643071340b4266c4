/* exit [status]: seeks to the end of the command file. The shell stops there, and its own status
 * is that of its last command, which is this one. */
#include <condition.h>
#include <control.h>
#include <fdio.h>
#include <unistd.h>

void condition_fault(const char *message, const char *word)
{
    abandon("exit", message, word);
}

int main(int argc, char **argv)
{
    int status = argc > 1 ? number_argument(argv[1]) : 0;
    if (isatty(0))
        write_string(2, "exit: not in a command file; Ctrl-D leaves the shell\n");
    lseek(0, 0, SEEK_END);
    return status;
}
