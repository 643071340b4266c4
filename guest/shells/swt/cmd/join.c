#include <ctype.h>
#include <tool.h>

int main(int argc, char **argv)
{
    const char *delimiter = " ";
    int most = 0, joined = 0;
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '-' && tolower(argv[i][1]) == 'l' && is_integer(argv[i] + 2))
            most = to_int(argv[i] + 2);
        else
            delimiter = argv[i];
    }
    for (int c; (c = getchar()) != EOF;) {
        if (c == '\n' && (most <= 0 || (joined = (joined + 1) % most) != 0))
            fputs(delimiter, stdout);
        else
            putc(c, stdout);
    }
    putchar('\n');
    return 0;
}
