#include <tool.h>

#define COLUMN_WIDTH 24

static const char *columns = "123";

static void print_in(int column, const Text *line)
{
    if (!strchr(columns, column))
        return;
    for (int earlier = '1'; earlier < column; earlier++)
        printf("%*s", strchr(columns, earlier) ? COLUMN_WIDTH : 0, "");
    text_write_line(line, stdout);
}

int main(int argc, char **argv)
{
    static Text a, b;
    argv++;
    if (argc > 1 && argv[0][0] == '-')
        columns = *argv++ + 1;
    if (columns[strspn(columns, "123")] != '\0' || (argv[0] && argv[1] && argv[2]))
        usage("common [ -{1|2|3} ] [ <file1> [ <file2> ] ]");
    FILE *first = must_open_input(argv[0] ? argv[0] : "/dev/stdin1");
    FILE *second = must_open_input(!argv[0] ? "/dev/stdin2" : argv[1] ? argv[1] : "/dev/stdin1");
    bool has_a = text_read_line(&a, first), has_b = text_read_line(&b, second);
    while (has_a || has_b) {
        int order = !has_b ? -1 : !has_a ? 1 : strcmp(text_string(&a), text_string(&b));
        print_in(order < 0 ? '1' : order > 0 ? '2' : '3', order > 0 ? &b : &a);
        if (order <= 0)
            has_a = text_read_line(&a, first);
        if (order >= 0)
            has_b = text_read_line(&b, second);
    }
    return 0;
}
