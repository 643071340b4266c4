/* pr { -h heading | file } [/ spool option ...] */
#include <helper.h>
#include <stddef.h>

int main(int argc, char **argv)
{
    static const char *const print[] = {"/bin/print", "-p", NULL};
    (void)argc;
    spool_output_of(print, argv + 1);
    return 0;
}
