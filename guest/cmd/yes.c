/* yes [word] */
#include <stdio.h>

int main(int argc, char **argv)
{
    while (!ferror(stdout))
        puts(argc > 1 ? argv[1] : "y");
    return 1;
}
