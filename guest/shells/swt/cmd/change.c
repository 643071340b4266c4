#include <tool.h>

static Regex pattern;
static Text replacement, line, changed;

static void change_line(void)
{
    bool keeps_newline = swt_sees_newline(&pattern);
    if (keeps_newline)
        text_add(&line, '\n');
    const Text *result =
        regex_substitute(&pattern, &line, replacement.chars, true, &changed) ? &changed : &line;
    fwrite(result->chars, 1, result->length, stdout);
    if (!keeps_newline)
        putchar('\n');
}

int main(int argc, char **argv)
{
    if (argc < 2)
        usage("change <pattern> [ <substitution> { <string> } ]");
    compile_or_die(&pattern, argv[1], "illegal pattern string");
    swt_replacement(&replacement, argc > 2 ? argv[2] : "", 0, &pattern);
    for (int i = 3; i < argc; i++) {
        text_set(&line, argv[i]);
        change_line();
    }
    while (argc <= 3 && text_read_line(&line, stdin))
        change_line();
    return 0;
}
