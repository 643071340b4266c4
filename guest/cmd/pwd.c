/* pwd */
#include <message.h>
#include <path.h>
#include <stdio.h>

int main(void)
{
    const char *directory = working_directory();
    if (!directory)
        die(1, "pwd: cannot open ..");
    puts(directory);
    return 0;
}
