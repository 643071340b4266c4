/* uname */
#include <fdio.h>

int main(void)
{
    return !write_string(1, "mound\n");
}
