/* cmp [-l] [-s] file1 file2 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAME, DIFFERENT, TROUBLE };

static bool list_all, silent;

static FILE *open_input(const char *name)
{
    FILE *file = strcmp(name, "-") == 0 ? stdin : fopen(name, "r");
    if (!file) {
        if (!silent)
            printf("cmp: cannot open %s\n", name);
        exit(TROUBLE);
    }
    return file;
}

static int compare(const char *first_name, const char *second_name)
{
    FILE *first = open_input(first_name), *second = open_input(second_name);
    int result = SAME;
    for (long position = 1, line = 1;; position++) {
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
        if (a == EOF || b == EOF) {
            printf("cmp: EOF on %s\n", a == EOF ? first_name : second_name);
            return DIFFERENT;
        }
        if (!list_all) {
            printf("%s %s differ: char %ld, line %ld\n", first_name, second_name, position, line);
            return DIFFERENT;
        }
        printf("%6ld %3o %3o\n", position, a, b);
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
    if (argc - i != 2) {
        puts("cmp: arg count");
        return TROUBLE;
    }
    return compare(argv[i], argv[i + 1]);
}
