/* rev [file ...] */
#include <message.h>
#include <text.h>

static void reverse_lines(FILE *file)
{
    static Text line;
    while (text_read_line(&line, file)) {
        for (size_t i = line.length; i != 0; i--)
            putc(line.chars[i - 1], stdout);
        putchar('\n');
    }
}

int main(int argc, char **argv)
{
    if (argc < 2)
        reverse_lines(stdin);
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "r");
        if (!file)
            die(1, "rev: cannot open %s", argv[i]);
        reverse_lines(file);
        fclose(file);
    }
    return 0;
}
