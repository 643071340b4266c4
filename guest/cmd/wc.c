/* wc [-lwc] [file ...] */
#include <edition.h>
#include <fcntl.h>
#include <message.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define DELETE 0177

typedef struct {
    long lines, words, characters;
} Counts;

/* The letters that were given, or NULL for what the older editions printed. */
static const char *wanted = SEVENTH ? "lwc" : NULL;
static bool lines_only;
static Counts total;

/* Counts in ints, which are much the faster. Returns whether the block ends inside a word. */
static bool count_block(const char *at, const char *end, bool in_word, Counts *counts)
{
    int lines = 0, words = 0;
    while (at != end) {
        int c = *at++;
        if ((c > ' ' && c != DELETE) || c < 0) {
            if (!in_word)
                words++;
            in_word = true;
        } else if (c == ' ' || c == '\n' || c == '\t') { /* other controls neither make nor end a word */
            if (c == '\n')
                lines++;
            in_word = false;
        }
    }
    counts->lines += lines;
    counts->words += words;
    return in_word;
}

static void print(const Counts *counts, const char *name)
{
    if (!SEVENTH && !wanted) {
        printf("%7ld ", counts->lines);
        if (!lines_only)
            printf("%7ld ", counts->words);
        puts(name ? name : "");
        return;
    }
    for (const char *letter = wanted; *letter != '\0'; letter++) {
        if (*letter == 'l')
            printf("%7ld", counts->lines);
        else if (*letter == 'w')
            printf("%7ld ", counts->words);
        else if (*letter == 'c')
            printf("%7ld", counts->characters);
    }
    printf(name ? " %s\n" : "\n", name);
}

static void count(int fd, const char *name)
{
    static char block[1024];
    Counts counts = {0};
    bool in_word = false;
    for (int length; (length = read(fd, block, sizeof block)) > 0;) {
        in_word = count_block(block, block + length, in_word, &counts);
        counts.characters += length;
    }
    print(&counts, name);
    total.lines += counts.lines;
    total.words += counts.words;
    total.characters += counts.characters;
}

int main(int argc, char **argv)
{
    int first = 1;
    if (PWB && argc > 1 && strcmp(argv[1], "-l") == 0) {
        lines_only = true;
        first++;
    } else if (argc > 1 && argv[1][0] == '-') {
        wanted = argv[first++] + 1;
    }
    if (first == argc)
        count(0, NULL);
    for (int i = first; i < argc; i++) {
        int fd = open(argv[i], O_RDONLY);
        if (fd < 0) {
            if (!SEVENTH)
                fflush(stdout);
            complain(SEVENTH ? "wc: can't open %s" : "%s: cannot open", argv[i]);
            continue;
        }
        count(fd, argv[i]);
        close(fd);
    }
    if (argc - first > 1 && (!PWB || wanted))
        print(&total, "total");
    return 0;
}
