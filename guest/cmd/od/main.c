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

/* printf would take most of a dump's time. */
static void print_digits(unsigned value, int bits, int count)
{
    while (--count >= 0)
        putc("0123456789abcdef"[value >> (count * bits) & ((1 << bits) - 1)], stdout);
}

static void print_character(int c)
{
    static const char controls[] = "\b\f\n\r\t", names[] = "bfnrt0";
    const char *control = isprint(c) ? NULL : strchr(controls, c);
    if (SEVENTH && !isprint(c) && !control) {
        print_digits(c, 3, 3);
        return;
    }
    if (SEVENTH)
        putchar(' ');
    putchar(!isprint(c) || (!SEVENTH && c == '\\') ? '\\' : ' ');
    if (isprint(c))
        putchar(c);
    else
        putchar(SEVENTH || c == '\0' || c == '\n' || c == '\t' ? names[control - controls] : '?');
}

/* A word is two bytes, the low one first, on any machine. */
static void print_word(const unsigned char *bytes, int format)
{
    unsigned word = bytes[0] | (unsigned)bytes[1] << 8;
    int letter = letters[format];
    for (int left = width - widths[format]; left > 0; left--)
        putchar(' ');
    if (letter == 'c') {
        print_character(bytes[0]);
        putchar(' ');
        print_character(bytes[1]);
    } else if (!SEVENTH && letter == 'a') {
        printf("%-4s", opcode_name(word));
    } else if (letter == 'b') {
        print_digits(bytes[0], 3, 3);
        putchar(' ');
        print_digits(bytes[1], 3, 3);
    } else if (letter == 'd') {
        printf("%05u", word);
    } else {
        print_digits(word, letter == 'o' ? 3 : 4, widths[format]);
    }
}

static void print_row(long address, const unsigned char *row, int length)
{
    printf(address_format, address);
    const char *indent = " ";
    for (int format = 0; format < FORMAT_COUNT; format++) {
        if (!chosen[format])
            continue;
        fputs(indent, stdout);
        for (int i = 0; i < length; i += 2) {
            if (i != 0)
                putchar(' ');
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
