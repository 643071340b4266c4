/* nice [-increment] command [argument ...] */
#include <edition.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    int i = 1;
    int increment = argc > 1 && argv[1][0] == '-' ? atoi(argv[i++] + 1) : SEVENTH ? 10 : 4;
    if (i >= argc)
        quit(SIXTH ? 1 : 2, 1, "usage: nice [ -n ] command");
    nice(increment);
    execvp(argv[i], argv + i);
    if (SEVENTH)
        quit(2, 1, "%s: %s", strerror(errno), argv[i]);
    report_not_run(argv[i]);
    return 1;
}
