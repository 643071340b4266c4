/* comm [-123] file1 file2 */
#include <edition.h>
#include <string.h>
#include <text.h>

#define MESSAGES (SIXTH ? 1 : 2)

enum { ONLY_FIRST, ONLY_SECOND, BOTH, COLUMNS };

typedef struct {
    FILE *file;
    Text line;
    bool has_line;
} Input;

static bool hidden[COLUMNS];

static void advance(Input *input)
{
    input->has_line = text_read_line(&input->line, input->file);
}

static void start(Input *input, const char *name)
{
    input->file = strcmp(name, "-") == 0 ? stdin : fopen(name, "r");
    if (!input->file)
        quit(MESSAGES, 1, SIXTH ? "Can't open %s" : "comm: cannot open %s", name);
    advance(input);
}

static int column_for(const Input *first, const Input *second)
{
    if (!first->has_line || !second->has_line)
        return first->has_line ? ONLY_FIRST : ONLY_SECOND;
    int order = strcmp(first->line.chars, second->line.chars);
    return order < 0 ? ONLY_FIRST : order > 0 ? ONLY_SECOND : BOTH;
}

static void print(const Text *line, int column)
{
    if (hidden[column])
        return;
    for (int before = 0; before < column; before++) {
        if (!hidden[before])
            putchar('\t');
    }
    text_write_line(line, stdout);
}

int main(int argc, char **argv)
{
    static Input first, second;
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++) {
        for (const char *digit = argv[i] + 1; *digit != '\0'; digit++) {
            if (*digit < '1' || *digit > '3')
                quit(MESSAGES, 1, SIXTH ? "Illegal flag: %c" : "comm: illegal flag", *digit);
            hidden[*digit - '1'] = true;
        }
    }
    if (argc - i < 2)
        quit(MESSAGES, 1, SIXTH ? "Argc = %d" : "comm: arg count", argc - i + 1);
    start(&first, argv[i]);
    start(&second, argv[i + 1]);
    while (first.has_line || second.has_line) {
        int column = column_for(&first, &second);
        print(column == ONLY_SECOND ? &second.line : &first.line, column);
        if (column != ONLY_SECOND)
            advance(&first);
        if (column != ONLY_FIRST)
            advance(&second);
    }
    return 0;
}
