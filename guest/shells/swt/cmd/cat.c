#include <tool.h>

#define RULE "===================="

static void cat(const char *pathname)
{
    FILE *input = open_input(pathname);
    if (!input) {
        fflush(stdout);
        if (!option('s'))
            complain("%s: can't open", pathname);
        return;
    }
    if (option('h'))
        printf(RULE " %s " RULE "\n", pathname);
    copy_stream(input, stdout);
    close_input(input);
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!take_options(argv + 1, "hsn!"))
        usage("cat { -h | -s | <file_spec> }");
    each_input(argv + 1, cat);
    return 0;
}
