/* usage name ... */
#include <helper.h>
#include <stddef.h>

int main(int argc, char **argv)
{
    static const char *const help[] = {"/bin/help", "-u", NULL};
    (void)argc;
    become(help, argv + 1);
}
