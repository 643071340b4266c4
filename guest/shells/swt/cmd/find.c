#include <tool.h>

static Regex pattern;
static bool wants_matches;

static bool is_wanted(Text *line)
{
    static Text folded;
    if (option('i')) {
        text_set(&folded, text_string(line));
        lower_case(folded.chars);
        line = &folded;
    }
    return line_matches(&pattern, line) == wants_matches;
}

static void print_found(const char *pathname, long number, const Text *line)
{
    if (option('v'))
        fputs(pathname, stdout);
    if (option('l'))
        printf("%6ld", number);
    if (option('v') || option('l'))
        fputs(": ", stdout);
    text_write_line(line, stdout);
}

static void search(const char *pathname)
{
    static Text line;
    long found = 0;
    FILE *input = open_input(pathname);
    if (!input) {
        complain("%s: can't open", pathname);
        return;
    }
    for (long number = 1; text_read_line(&line, input); number++) {
        if (!is_wanted(&line))
            continue;
        if (!option('c'))
            print_found(pathname, number, &line);
        if (++found >= option_number('o', 1) && option('o'))
            break;
    }
    if (option('c'))
        printf("%s%s%ld\n", option('v') ? pathname : "", option('v') ? ": " : "", found);
    close_input(input);
}

int main(int argc, char **argv)
{
    if (argc < 2 || !take_options(argv + 2, "cilvxn!o#"))
        usage("find <pattern> {-{c|i|l|o<num>|v|x}} {<file name>}");
    bool negated = argv[1][0] == '~';
    wants_matches = negated == (option('x') != NULL);
    if (option('i'))
        lower_case(argv[1]);
    compile_or_die(&pattern, argv[1] + negated, "illegal pattern");
    each_input(argv + 2, search);
    return 0;
}
