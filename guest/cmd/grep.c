/* grep [-vclnbshy] [-e] pattern [file ...] */
#include <edition.h>
#include <message.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

#define STATUS_TROUBLE 2

static bool inverted, count_only, names_only, line_numbers, block_numbers, silent, no_names;
static bool either_case, pattern_follows, skip_missing;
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

static void read_options(const char *word)
{
    static const char known[] = "vclnbshye";
    static bool *const flags[] = {
        &inverted, &count_only, &names_only,  &line_numbers,    &block_numbers,
        &silent,   &no_names,   &either_case, &pattern_follows,
    };
    for (const char *letter = word + 1; *letter != '\0'; letter++) {
        const char *place = strchr(known, *letter);
        if (!place)
            die(STATUS_TROUBLE, BY_EDITION("Unknown flag", "Unknown flag %s", "grep: unknown flag"), word);
        *(PWB && *letter == 's' ? &skip_missing : flags[place - known]) = true;
    }
}

static bool has_back_reference(const char *source)
{
    for (; (source = strchr(source, '\\')) != NULL && source[1] != '\0'; source += 2) {
        if (source[1] >= '1' && source[1] <= '9')
            return true;
    }
    return false;
}

static void compile(const char *source)
{
    int options = (either_case ? REGEX_LOWER_IS_BOTH : 0) | (SEVENTH ? 0 : REGEX_PLAIN_RANGES);
    /* The Sixth Edition had no groups, and here their only use is to be referred to. */
    if (SIXTH && !has_back_reference(source))
        options |= REGEX_NO_GROUPS;
    if (!regex_compile(&pattern, source, 0, options))
        die(STATUS_TROUBLE, SEVENTH ? "grep: RE error" : "RE error");
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0' && !pattern_follows; i++)
        read_options(argv[i]);
    if (i == argc)
        die(STATUS_TROUBLE, "usage: grep [-vclnbshy] [-e] pattern [file ...]");
    compile(argv[i++]);
    no_names = no_names || argc - i < 2;
    bool found = i == argc && search(stdin, "(standard input)");
    for (; i < argc; i++) {
        FILE *file = fopen(argv[i], "r");
        if (!file && skip_missing)
            file = fopen("/dev/null", "r");
        if (!file) {
            fflush(stdout);
            die(STATUS_TROUBLE, SEVENTH ? "grep: can't open %s" : "Can't open %s", argv[i]);
        }
        found = search(file, argv[i]) || found;
        fclose(file);
    }
    return SIXTH && !silent ? 0 : !found;
}
