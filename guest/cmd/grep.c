/* grep [-vclnbshy] [-e] pattern [file ...] */
#include <edition.h>
#include <message.h>
#include <regex.h>
#include <selection.h>
#include <stdio.h>
#include <string.h>

static Selection selection;
static bool either_case, pattern_follows, skip_missing;
static Regex pattern;

static bool matches(Text *line)
{
    return regex_matches(&pattern, line);
}

static void read_options(const char *word)
{
    static const char known[] = "vclnbshye";
    static bool *const flags[] = {
        &selection.inverted,     &selection.count_only,    &selection.names_only,
        &selection.line_numbers, &selection.block_numbers, &selection.silent,
        &selection.no_names,     &either_case,             &pattern_follows,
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
    selection.no_names |= argc - i < 2;
    selection.count_only &= !selection.silent && !selection.names_only;
    bool found = i == argc && select_lines(&selection, matches, stdin, "(standard input)");
    for (; i < argc; i++) {
        FILE *file = fopen(argv[i], "r");
        if (!file && skip_missing)
            file = fopen("/dev/null", "r");
        if (!file) {
            fflush(stdout);
            die(STATUS_TROUBLE, SEVENTH ? "grep: can't open %s" : "Can't open %s", argv[i]);
        }
        found = select_lines(&selection, matches, file, argv[i]) || found;
        fclose(file);
    }
    return SIXTH && !selection.silent ? 0 : !found;
}
