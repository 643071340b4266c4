/* nice [-increment] command [argument ...] */
#include <edition.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    int i = 1;
    int increment = argc > 1 && argv[1][0] == '-' ? atoi(argv[i++] + 1) : SEVENTH ? 10 : 4;
    if (i >= argc)
        quit(SIXTH ? 1 : 2, 1, "usage: nice [ -n ] command");
    nice(increment);
    become_command(argv + i, 1);
}
