#include <tool.h>

#define PAGE_LINES 66

static bool everything;

static void report(int letter, long count, const char *label)
{
    if (everything || option(letter))
        printf(everything || option('v') ? "%ld %s\n" : "%ld\n", count, label);
}

int main(int argc, char **argv)
{
    long characters = 0, words = 0, lines = 0;
    bool in_word = false;
    (void)argc;
    if (!take_options(argv + 1, "clpwv") )
        usage("tc [-{c | l | p | w | v}] [<pathname>]");
    everything = !option('c') && !option('l') && !option('p') && !option('w');
    FILE *input = argv[1] ? must_open_input(argv[1]) : stdin;
    for (int c; (c = getc(input)) != EOF; characters++) {
        bool was_in_word = in_word;
        in_word = !is_blank(c) && c != '\n';
        words += in_word && !was_in_word;
        lines += c == '\n';
    }
    report('c', characters, "characters");
    report('w', words, "words");
    report('l', lines, "lines");
    report('p', (lines + PAGE_LINES - 1) / PAGE_LINES, "pages");
    return 0;
}
