/* split [-lines] [file [prefix]] */
#include <ctype.h>
#include <dirent.h>
#include <edition.h>
#include <errno.h>
#include <message.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>

#define LETTERS 26
#define STATUS_NO_FILE (PWB ? 0 : 1)

static FILE *start_piece(const char *prefix, int number)
{
    static Text name;
    if (number == LETTERS * LETTERS)
        die(1, "split: too many pieces");
    text_clear(&name);
    text_printf(&name, "%s%c%c", prefix, 'a' + number / LETTERS, 'a' + number % LETTERS);
    if (strlen(path_base(name.chars)) > NAME_MAX) /* the pieces would overwrite each other */
        die(1, "split: name too long");
    FILE *piece = fopen(name.chars, "w");
    if (!piece)
        die(STATUS_NO_FILE, "Cannot create output");
    return piece;
}

static void copy_lines(FILE *input, FILE *piece, long lines)
{
    for (int c; (c = getc(input)) != EOF;) {
        putc(c, piece);
        if (c == '\n' && --lines == 0)
            break;
    }
}

int main(int argc, char **argv)
{
    long lines = 1000;
    const char *name = NULL, *prefix = "x";
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '-' && isdigit(argv[i][1]))
            lines = atol(argv[i] + 1);
        else if (name)
            prefix = argv[i];
        else
            name = argv[i];
    }
    if (lines <= 0)
        die(1, "split: bad line count");
    FILE *input = name && strcmp(name, "-") != 0 ? fopen(name, "r") : stdin;
    if (!input)
        die(STATUS_NO_FILE, "cannot open input");
    for (int number = 0; ungetc(getc(input), input) != EOF; number++) {
        FILE *piece = start_piece(prefix, number);
        copy_lines(input, piece, lines);
        if (fclose(piece) == EOF)
            die(2, "split: write error: %s", strerror(errno));
    }
    return 0;
}
