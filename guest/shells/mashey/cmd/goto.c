/* goto label: rewinds the command file, and leaves its pointer after the label's line. */
#include <control.h>
#include <script.h>
#include <skip.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc < 2)
        abandon("goto", "arg count", "");
    if (isatty(0))
        abandon("goto", "not in a command file", "");
    if (!skip_to_label(argv[1]))
        abandon("goto", "missing label: ", argv[1]);
    script_settle();
    return 0;
}
