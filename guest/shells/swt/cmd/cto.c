#include <tool.h>

int main(int argc, char **argv)
{
    static Text line;
    while (text_read_line(&line, stdin) && !equal(text_string(&line), argc > 1 ? argv[1] : "-EOF"))
        text_write_line(&line, stdout);
    close_input(stdin);
    return 0;
}
