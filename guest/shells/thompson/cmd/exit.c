/* exit: seeks to the end of the command file, where the shell will stop. */
#include <unistd.h>

int main(void)
{
    lseek(0, 0, SEEK_END);
    return 0;
}
