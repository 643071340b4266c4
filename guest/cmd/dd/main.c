/* dd [option=value ...] */
#include "dd.h"
#include <alloc.h>
#include <ctype.h>
#include <fcntl.h>
#include <fdio.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A file that keeps failing would otherwise be read for ever. */
#define MOST_ERRORS_IN_A_ROW 100

typedef struct {
    int fd;
    char *record;
    unsigned whole, partial;
} Side;

static Side in = {.fd = STDIN_FILENO}, out = {.fd = STDOUT_FILENO};
static int held; /* bytes in the output record */
static unsigned truncated;
static unsigned char code_table[CODES];

static void print_counts(void)
{
    dprintf(message_descriptor(), "%u+%u records in\n%u+%u records out\n", in.whole, in.partial,
            out.whole, out.partial);
    if (truncated != 0)
        dprintf(message_descriptor(), "%u truncated records\n", truncated);
}

static _Noreturn void finish(int status)
{
    print_counts();
    exit(status);
}

static void write_record(void)
{
    if (held == 0)
        return;
    ++*(held == options.output_size ? &out.whole : &out.partial);
    if (!write_all(out.fd, out.record, held)) {
        perror("write");
        finish(1);
    }
    held = 0;
}

static void put(int c)
{
    out.record[held++] = c;
    if (held == options.output_size)
        write_record();
}

static int change_case(int c)
{
    return options.to_lower ? tolower(c) : options.to_upper ? toupper(c) : c;
}

/* Each card becomes a line, without its trailing blanks. */
static void read_card_column(int c)
{
    static int column, blanks;
    if (c == ' ') {
        blanks++;
    } else {
        for (; blanks > 0; blanks--)
            put(' ');
        put(c);
    }
    if (++column == options.card_size) {
        put('\n');
        column = blanks = 0;
    }
}

/* Each line is padded or cut to make a card. */
static void punch_card_column(int c)
{
    static int column;
    if (c == '\n') {
        for (; column < options.card_size; column++)
            put(code_table[' ']);
        column = 0;
    } else if (column < options.card_size) {
        put(code_table[c]);
        column++;
    } else if (column == options.card_size) {
        truncated++;
        column++;
    }
}

static void convert(int c)
{
    bool has_cards = options.card_size != 0 && options.code != SAME_CODE;
    if (options.code == TO_ASCII)
        (has_cards ? read_card_column : put)(change_case(code_table[c]));
    else if (has_cards)
        punch_card_column(change_case(c));
    else
        put(code_table[change_case(c)]);
}

/* Returns its length, which is 0 at the end of the input. */
static int read_record(void)
{
    int length, errors = 0;
    do {
        while ((length = read(in.fd, in.record, options.input_size)) < 0) {
            perror("read");
            if (!options.ignores_errors || ++errors == MOST_ERRORS_IN_A_ROW)
                return 0;
            print_counts();
        }
    } while (length == 0 && --options.files > 0);
    if (length == 0)
        return 0;
    ++*(length == options.input_size ? &in.whole : &in.partial);
    if (options.pads_records) {
        memset(in.record + length, 0, options.input_size - length);
        length = options.input_size;
    }
    for (int i = 1; options.swaps_bytes && i < length; i += 2) {
        char first = in.record[i - 1];
        in.record[i - 1] = in.record[i];
        in.record[i] = first;
    }
    return length;
}

static void copy(void)
{
    bool converts = options.code != SAME_CODE || options.to_lower || options.to_upper;
    bool keeps_records = options.both_sizes != 0 && !converts;
    in.record = xmalloc(options.input_size);
    out.record = keeps_records ? in.record : xmalloc(options.output_size);
    for (int i = 0; i < options.skip; i++)
        read(in.fd, in.record, options.input_size);
    lseek(out.fd, (long)options.seek * options.output_size, SEEK_CUR);
    while (options.count == 0 || in.whole + in.partial < (unsigned)options.count) {
        int length = read_record();
        if (length == 0)
            break;
        if (keeps_records || (!converts && held == 0 && length == options.output_size)) {
            memmove(out.record, in.record, keeps_records ? 0 : length);
            held = length;
            write_record();
            continue;
        }
        for (int i = 0; i < length; i++)
            (converts ? convert : put)(in.record[i] & 0377);
    }
    write_record();
}

static void on_interrupt(int number)
{
    (void)number;
    finish(0);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        read_operand(argv[i]);
    if (options.input && (in.fd = open(options.input, O_RDONLY)) < 0)
        refuse("cannot open: ", options.input);
    if (options.output && (out.fd = creat(options.output, 0666)) < 0)
        refuse("cannot create: ", options.output);
    if (options.both_sizes != 0)
        options.input_size = options.output_size = options.both_sizes;
    if (options.input_size == 0 || options.output_size == 0)
        refuse("counts: cannot be zero", "");
    if (signal(SIGINT, SIG_IGN) != SIG_IGN)
        signal(SIGINT, on_interrupt);
    fill_code_table(code_table, options.code);
    copy();
    finish(0);
}
