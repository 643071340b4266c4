/* sp [file ...] [/ option ...] */
#include <helper.h>
#include <stddef.h>

int main(int argc, char **argv)
{
    static const char *const cat[] = {"/bin/cat", NULL};
    (void)argc;
    spool_output_of(cat, argv + 1);
    return 0;
}
