/* uniq [-udc] [-fields] [+characters] [input [output]] */
#include <ctype.h>
#include <edition.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>

static int mode; /* the option letter, or 0 */
static int skipped_fields;
static size_t skipped_characters;

static size_t key_start(const Text *line)
{
    size_t at = 0;
    for (int field = 0; field < skipped_fields; field++) {
        while (at < line->length && isblank(line->chars[at]))
            at++;
        while (at < line->length && !isblank(line->chars[at]))
            at++;
    }
    return skipped_characters < line->length - at ? at + skipped_characters : line->length;
}

static bool same_key(const Text *a, const Text *b)
{
    size_t a_start = key_start(a), b_start = key_start(b);
    size_t length = a->length - a_start;
    return length == b->length - b_start &&
           memcmp(a->chars + a_start, b->chars + b_start, length) == 0;
}

static void report(const Text *line, long count, FILE *output)
{
    if ((mode == 'u' && count > 1) || (mode == 'd' && count == 1))
        return;
    if (mode == 'c')
        fprintf(output, "%4ld ", count);
    text_write_line(line, output);
}

static void filter(FILE *input, FILE *output)
{
    Text first = {0}, next = {0};
    bool more = text_read_line(&first, input) || !SEVENTH; /* the others saw an empty line there */
    while (more) {
        long count = 1;
        while ((more = text_read_line(&next, input)) && same_key(&first, &next))
            count++;
        report(&first, count, output);
        text_swap(&first, &next);
    }
}

static void read_option(const char *word)
{
    if (word[0] == '+')
        skipped_characters = atoi(word + 1);
    else if (isdigit(word[1]))
        skipped_fields = atoi(word + 1);
    else
        mode = word[1];
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && (argv[i][0] == '-' || argv[i][0] == '+'); i++)
        read_option(argv[i]);
    FILE *input = i < argc ? fopen(argv[i], "r") : stdin;
    if (!input)
        quit(SIXTH ? 1 : 2, 1, "cannot open %s", argv[i]);
    FILE *output = i + 1 < argc ? fopen(argv[i + 1], "w") : stdout;
    if (!output)
        quit(SIXTH ? 1 : 2, 1, "cannot create %s", argv[i + 1]);
    filter(input, output);
    return 0;
}
