/* od [-bcdhox] [file] [[+]offset[.][b]]; the older editions add -a */
#include "od.h"
#include <ctype.h>
#include <edition.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ROW_SIZE 16

/* In the order of printing. */
static const char letters[] = "odaxcb";
static const int widths[] = {6, 5, 4, 4, SEVENTH ? 7 : 5, 7};
#define FORMAT_COUNT 6

static bool chosen[FORMAT_COUNT];
static int width; /* of the widest chosen format, so that all line up */
static const char *address_format = "%07lo";

static void print_character(int c)
{
    static const char controls[] = "\b\f\n\r\t", names[] = "bfnrt0";
    const char *control = strchr(controls, c);
    if (!SEVENTH && isprint(c))
        printf("%c%c", c == '\\' ? c : ' ', c);
    else if (!SEVENTH)
        printf("\\%c", c == '\0' || c == '\n' || c == '\t' ? names[control - controls] : '?');
    else if (isprint(c))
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
    } else if (!SEVENTH && letter == 'a') {
        printf("%-4s", opcode_name(word));
    } else if (letter == 'b') {
        printf("%03o %03o", bytes[0], bytes[1]);
    } else {
        printf(letter == 'o' ? "%06o" : letter == 'd' ? "%05u" : "%04x", word);
    }
}

static void print_row(long address, const unsigned char *row, int length)
{
    printf(address_format, address);
    const char *indent = " ";
    for (int format = 0; format < FORMAT_COUNT; format++) {
        if (!chosen[format])
            continue;
        for (int i = 0; i < length; i += 2) {
            fputs(i == 0 ? indent : " ", stdout);
            print_word(row + i, format);
        }
        putchar('\n');
        indent = SEVENTH ? "\t" : "        ";
    }
}

/* The older editions shorten only rows that hold one word throughout. A run of them shows it once. */
static bool is_uniform(const unsigned char *row, int length)
{
    return length >= ROW_SIZE - 1 && memcmp(row, row + 2, ROW_SIZE - 2) == 0;
}

static void dump(FILE *file, long address)
{
    unsigned char row[ROW_SIZE], previous[ROW_SIZE];
    bool first = true, repeating = false;
    for (int length; (length = fread(row, 1, ROW_SIZE, file)) > 0; address += length) {
        memset(row + length, 0, ROW_SIZE - length);
        bool uniform = !SEVENTH && is_uniform(row, length);
        bool same = !first && (SEVENTH || uniform) && memcmp(row, previous, ROW_SIZE) == 0;
        if (!same)
            print_row(address, row, uniform ? 2 : length);
        else if (SEVENTH && !repeating)
            puts("*");
        repeating = same;
        first = false;
        memcpy(previous, row, ROW_SIZE);
    }
    printf(address_format, address);
    puts(SEVENTH ? "" : " ");
}

static long skip_to_offset(FILE *file, const char *word)
{
    const char *hexadecimal = strchr(word, 'x');
    int base = strchr(word, '.') ? 10 : hexadecimal ? 16 : 8;
    char *end;
    long offset = strtol(hexadecimal ? hexadecimal + 1 : word, &end, base);
    address_format = base == 8 ? "%07lo" : base == 10 ? "%07ld" : "%07lx";
    if (strchr(end, 'b') || strchr(end, 'B'))
        offset *= 512;
    if (lseek(fileno(file), offset, SEEK_SET) < 0) {
        for (long left = offset; left > 0 && fgetc(file) != EOF;)
            left--;
    }
    return offset;
}

static void choose(const char *wanted)
{
    for (; *wanted != '\0'; wanted++) {
        const char *place = strchr(letters, *wanted == 'h' ? 'x' : *wanted);
        if (!place || (SEVENTH && *place == 'a'))
            continue;
        chosen[place - letters] = true;
        if (widths[place - letters] > width)
            width = widths[place - letters];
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
