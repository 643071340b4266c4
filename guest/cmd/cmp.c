/* cmp [-l] [-s] file1 file2 [skip1 [skip2]] */
#include <edition.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REPORTS (PWB ? stderr : stdout)
#define PREFIX (SEVENTH ? "cmp: " : "")
#define FIRST_POSITION (SIXTH ? 0 : 1)

enum { SAME, DIFFERENT, TROUBLE };

static bool list_all, silent;

static _Noreturn void ended_early(const char *name)
{
    fprintf(REPORTS, "%sEOF on %s\n", PREFIX, name);
    exit(DIFFERENT);
}

static FILE *open_input(const char *name)
{
    FILE *file = strcmp(name, "-") == 0 ? stdin : fopen(name, "r");
    if (!file) {
        if (SIXTH || !silent)
            fprintf(REPORTS, "%scannot open %s\n", PREFIX, name);
        exit(TROUBLE);
    }
    return file;
}

static void skip(FILE *file, const char *name, const char *count)
{
    for (long left = strtol(count, NULL, *count == '0' ? 8 : 10); left > 0; left--) {
        if (fgetc(file) == EOF)
            ended_early(name);
    }
}

static int compare(FILE *first, FILE *second, char **names)
{
    int result = SAME;
    for (long position = FIRST_POSITION, line = 1;; position++) {
        int a = getc(first), b = getc(second);
        if (a == b) {
            if (a == EOF)
                return result;
            if (a == '\n')
                line++;
            continue;
        }
        if (silent)
            return DIFFERENT;
        if (a == EOF || b == EOF)
            ended_early(names[a != EOF]);
        if (!list_all) {
            fprintf(REPORTS, "%s %s differ: char %ld, line %ld\n", names[0], names[1], position, line);
            return DIFFERENT;
        }
        fprintf(REPORTS, "%*ld %3o %3o\n", SIXTH ? 5 : 6, position, a, b);
        result = DIFFERENT;
    }
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++) {
        list_all = list_all || strchr(argv[i], 'l');
        silent = silent || strchr(argv[i], 's');
    }
    if (argc - i < 2) {
        fprintf(REPORTS, "%sarg count\n", PREFIX);
        return TROUBLE;
    }
    char **names = argv + i;
    FILE *first = open_input(names[0]), *second = open_input(names[1]);
    if (!SIXTH && argc - i > 2)
        skip(first, names[0], names[2]);
    if (!SIXTH && argc - i > 3)
        skip(second, names[1], names[3]);
    return compare(first, second, names);
}
