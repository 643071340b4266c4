/* grep [-vclnbshy] [-e] pattern [file ...] */
#include <message.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

#define STATUS_TROUBLE 2

static bool inverted, count_only, names_only, line_numbers, block_numbers, silent, no_names;
static bool either_case, pattern_follows;
static Regex pattern;

static void print_name(const char *name)
{
    if (!no_names)
        printf("%s:", name);
}

/* Returns whether any line was selected. */
static bool search(FILE *file, const char *name)
{
    static Text line;
    long number = 0, offset = -1, selected = 0;
    while (text_read_line(&line, file)) {
        number++;
        offset += line.length + 1;
        if (regex_matches(&pattern, &line) == inverted)
            continue;
        selected++;
        if (silent || names_only)
            break;
        if (count_only)
            continue;
        print_name(name);
        if (block_numbers)
            printf("%ld:", offset / BUFSIZ);
        if (line_numbers)
            printf("%ld:", number);
        text_write_line(&line, stdout);
    }
    if (names_only && !silent && selected != 0) {
        puts(name);
    } else if (count_only && !silent && !names_only) {
        print_name(name);
        printf("%ld\n", selected);
    }
    return selected != 0;
}

static void read_options(const char *letters)
{
    static const char known[] = "vclnbshye";
    static bool *const flags[] = {
        &inverted, &count_only, &names_only,  &line_numbers,    &block_numbers,
        &silent,   &no_names,   &either_case, &pattern_follows,
    };
    for (; *letters != '\0'; letters++) {
        const char *place = strchr(known, *letters);
        if (!place)
            die(STATUS_TROUBLE, "grep: unknown flag");
        *flags[place - known] = true;
    }
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0' && !pattern_follows; i++)
        read_options(argv[i] + 1);
    if (i == argc)
        die(STATUS_TROUBLE, "usage: grep [-vclnbshy] [-e] pattern [file ...]");
    if (!regex_compile(&pattern, argv[i++], 0, either_case ? REGEX_LOWER_IS_BOTH : 0))
        die(STATUS_TROUBLE, "grep: RE error");
    no_names = no_names || argc - i < 2;
    bool found = i == argc && search(stdin, "(standard input)");
    for (; i < argc; i++) {
        FILE *file = fopen(argv[i], "r");
        if (!file) {
            fflush(stdout);
            die(STATUS_TROUBLE, "grep: can't open %s", argv[i]);
        }
        found = search(file, argv[i]) || found;
        fclose(file);
    }
    return !found;
}
