/* od [-bcdox] [file] [[+]offset[.][b]] */
#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ROW_SIZE 16

/* In the order of printing. */
static const char letters[] = "odxcb";
static const int widths[] = {6, 5, 4, 7, 7};
#define FORMAT_COUNT 5

static bool chosen[FORMAT_COUNT];
static int width; /* of the widest chosen format, so that all line up */
static const char *address_format = "%07lo";

static void print_character(int c)
{
    static const char controls[] = "\b\f\n\r\t", names[] = "bfnrt0";
    const char *control = strchr(controls, c);
    if (isprint(c))
        printf("  %c", c);
    else if (control)
        printf(" \\%c", names[control - controls]);
    else
        printf("%03o", c);
}

/* A word is two bytes, the low one first, on any machine. */
static void print_word(const unsigned char *bytes, int format)
{
    unsigned word = bytes[0] | (unsigned)bytes[1] << 8;
    int letter = letters[format];
    printf("%*s", width - widths[format], "");
    if (letter == 'c') {
        print_character(bytes[0]);
        putchar(' ');
        print_character(bytes[1]);
    } else if (letter == 'b') {
        printf("%03o %03o", bytes[0], bytes[1]);
    } else {
        printf(letter == 'o' ? "%06o" : letter == 'd' ? "%05u" : "%04x", word);
    }
}

static void print_row(long address, const unsigned char *row, int length)
{
    printf(address_format, address);
    int indent = ' ';
    for (int format = 0; format < FORMAT_COUNT; format++) {
        if (!chosen[format])
            continue;
        for (int i = 0; i < length; i += 2) {
            putchar(i == 0 ? indent : ' ');
            print_word(row + i, format);
        }
        putchar('\n');
        indent = '\t';
    }
}

static void dump(FILE *file, long address)
{
    unsigned char row[ROW_SIZE], previous[ROW_SIZE];
    bool first = true, repeating = false;
    for (int length; (length = fread(row, 1, ROW_SIZE, file)) > 0; address += length) {
        memset(row + length, 0, ROW_SIZE - length);
        bool same = !first && memcmp(row, previous, ROW_SIZE) == 0;
        if (!same)
            print_row(address, row, length);
        else if (!repeating)
            puts("*");
        repeating = same;
        first = false;
        memcpy(previous, row, ROW_SIZE);
    }
    printf(address_format, address);
    putchar('\n');
}

static long skip_to_offset(FILE *file, const char *word)
{
    bool decimal = strchr(word, '.') != NULL;
    long offset = strtol(word, NULL, decimal ? 10 : 8);
    if (decimal)
        address_format = "%07ld";
    if (strchr(word, 'b'))
        offset *= 512;
    if (lseek(fileno(file), offset, SEEK_SET) < 0) {
        for (long left = offset; left > 0 && fgetc(file) != EOF;)
            left--;
    }
    return offset;
}

static void choose(const char *wanted)
{
    for (int format = 0; format < FORMAT_COUNT; format++) {
        chosen[format] = strchr(wanted, letters[format]) != NULL;
        if (chosen[format] && widths[format] > width)
            width = widths[format];
    }
}

int main(int argc, char **argv)
{
    int i = 1;
    if (argc > 1 && argv[1][0] == '-')
        choose(argv[i++]);
    if (width == 0)
        choose("o");
    FILE *file = i < argc && argv[i][0] != '+' ? fopen(argv[i++], "r") : stdin;
    if (!file) {
        printf("cannot open %s\n", argv[i - 1]);
        return 1;
    }
    dump(file, i < argc ? skip_to_offset(file, argv[i]) : 0);
    return 0;
}
