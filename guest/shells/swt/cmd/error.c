#include <ctype.h>
#include <tool.h>

int main(int argc, char **argv)
{
    int code = 1;
    argv++;
    if (argc > 1 && argv[0][0] == '-' && isdigit(argv[0][1]) && is_integer(argv[0]))
        code = to_int(*argv++ + 1);
    for (; *argv; argv++)
        dprintf(2, "%s%c", argv[0], argv[1] ? ' ' : '\n');
    return code > 255 ? 1 : code;
}
