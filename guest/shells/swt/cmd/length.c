#include <tool.h>

int main(int argc, char **argv)
{
    static Text line;
    if (argc > 1)
        printf("%d\n", count_characters(argv[1]));
    while (argc <= 1 && text_read_line(&line, stdin))
        printf("%d\n", count_characters(text_string(&line)));
    return 0;
}
