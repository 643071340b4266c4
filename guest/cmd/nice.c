/* nice [-increment] command [argument ...] */
#include <message.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    int i = 1;
    int increment = argc > 1 && argv[1][0] == '-' ? atoi(argv[i++] + 1) : 10;
    if (i >= argc)
        die(1, "usage: nice [ -n ] command");
    nice(increment);
    execvp(argv[i], argv + i);
    perror(argv[i]);
    return 1;
}
