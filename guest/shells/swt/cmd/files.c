/* files [pattern [lf argument ...]] */
#include <helper.h>
#include <stddef.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    static const char *const lf[] = {"/bin/lf", "-c", NULL};
    static const char *const find[] = {"/bin/find", NULL};
    if (argc < 2)
        become(lf, argv + 1);
    dup2(output_of(lf, argv + 2), 0);
    argv[2] = NULL;
    become(find, argv + 1);
}
