/* reform [tabspec1 [tabspec2]] [+bn] [+en] [+f] [+in] [+mn] [+pn] [+s] [+tn] */
#include "reform.h"
#include <ctype.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>

#define ESCAPE 033
#define CARD_COLUMNS 72
#define SEQUENCE_COLUMNS 6
#define VERSION_COLUMNS 8

static Tabs input_tabs, output_tabs;
static size_t blanked, extended, moved, prepended, truncated, least_blanks = 1;
static bool writes_format, has_versions;

static void read_option(int letter, size_t number)
{
    static const struct {
        char letter;
        size_t *value, usual;
    } numbers[] = {
        {'b', &blanked, SEQUENCE_COLUMNS}, {'e', &extended, CARD_COLUMNS},
        {'i', &least_blanks, 2},           {'m', &moved, SEQUENCE_COLUMNS},
        {'p', &prepended, SEQUENCE_COLUMNS}, {'t', &truncated, CARD_COLUMNS},
    };
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if (numbers[i].letter == letter)
            *numbers[i].value = number != 0 ? number : numbers[i].usual;
    }
    writes_format |= letter == 'f';
    has_versions |= letter == 's';
}

/* An escape and the character after it take no room between them. */
static int width_of(int c)
{
    return c == '\b' || c == ESCAPE ? -1 : (c & 0377) >= ' ';
}

static void pad(Text *line, size_t length)
{
    while (line->length < length)
        text_add(line, ' ');
}

static void append_expanded(Text *line, const char *text, const char *end)
{
    for (int column = 1; text < end; text++) {
        if (*text != '\t') {
            text_add(line, *text);
            column += width_of(*text);
            continue;
        }
        int stop = next_stop(&input_tabs, column), blanks = stop != 0 ? stop - column : 1;
        pad(line, line->length + blanks);
        column += blanks;
    }
}

static void print_blanks(int column, size_t count)
{
    int end = column + count;
    if (count >= least_blanks || column == 1) {
        for (int stop; (stop = next_stop(&output_tabs, column)) != 0 && stop <= end; column = stop)
            putchar('\t');
    }
    for (; column < end; column++)
        putchar(' ');
}

static void print_contracted(const char *text, const char *end)
{
    for (int column = 1; text < end;) {
        if (*text != ' ') {
            column += width_of(*text);
            putchar(*text++);
            continue;
        }
        size_t count = strspn(text, " ");
        print_blanks(column, count);
        column += count;
        text += count;
    }
    putchar('\n');
}

/* `get -m` starts each line with its version and a tab. */
static const char *skip_version(const char *text)
{
    const char *tab = strchr(text, '\t');
    if (has_versions && !tab)
        die(1, "reform:not SCCS -m");
    return has_versions ? tab + 1 : text;
}

static void append_version(Text *line, const char *version, size_t length)
{
    text_append_bytes(line, version, length < VERSION_COLUMNS ? length : VERSION_COLUMNS);
    if (length > VERSION_COLUMNS)
        line->chars[line->length - 1] = '*';
}

static void reform(Text *input)
{
    static Text line;
    const char *start = text_string(input), *text = skip_version(start);
    text_set(&line, "");
    pad(&line, prepended);
    append_expanded(&line, text, start + input->length);
    if (truncated != 0)
        text_truncate(&line, truncated);
    while (line.length > 0 && line.chars[line.length - 1] == ' ')
        text_truncate(&line, line.length - 1);
    pad(&line, extended);
    if (has_versions)
        append_version(&line, start, text - start - 1);
    size_t numbered = blanked < line.length ? blanked : line.length;
    if (numbered != 0 && strspn(line.chars, " 0123456789") >= numbered)
        memset(line.chars, ' ', numbered);
    print_contracted(line.chars + (moved < line.length ? moved : line.length), line.chars + line.length);
}

static void print_format(const char *specification)
{
    if (output_tabs.format_line.length != 0)
        text_write_line(&output_tabs.format_line, stdout);
    else
        printf("<:t%s d:>\n", strncmp(specification, "--", 2) == 0 ? "-8" : specification);
}

int main(int argc, char **argv)
{
    static Text line;
    const char *from = NULL, *to = NULL;
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '+' && argv[i][1] != '\0')
            read_option(argv[i][1], isdigit(argv[i][2]) ? atoi(argv[i] + 2) : 0);
        else if (!to)
            *(from ? &to : &from) = argv[i];
    }
    from = from ? from : "--";
    to = to ? to : from;
    bool has_line = text_read_line(&line, stdin);
    const char *first_line = has_line ? skip_version(text_string(&line)) : "";
    read_tabs(&input_tabs, from, first_line);
    read_tabs(&output_tabs, to, first_line);
    if (has_versions) {
        extended = extended != 0 ? extended : CARD_COLUMNS;
        extended -= (size_t)input_tabs.margin < extended ? input_tabs.margin : 0;
    }
    if (writes_format)
        print_format(to);
    for (; has_line; has_line = text_read_line(&line, stdin))
        reform(&line);
    return 0;
}
