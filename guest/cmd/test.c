/* test expression */
#include <test.h>

int main(int argc, char **argv)
{
    return argc > 0 ? test_command(argv, TEST_SEVENTH_EDITION) : 1;
}
