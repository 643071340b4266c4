#include <tool.h>

int main(int argc, char **argv)
{
    static Text line, next;
    (void)argc;
    if (!take_options(argv + 1, "n") || argv[1])
        usage("uniq [-n]");
    for (bool more = text_read_line(&line, stdin); more; text_swap(&line, &next)) {
        long count = 1;
        while ((more = text_read_line(&next, stdin)) &&
               equal(text_string(&line), text_string(&next)))
            count++;
        if (option('n'))
            printf("%5ld", count);
        text_write_line(&line, stdout);
    }
    return 0;
}
