/* logdir */
#include <search.h>
#include <stdio.h>

int main(void)
{
    return dprintf(1, "%s\n", login_directory()) < 0;
}
