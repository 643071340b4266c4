/* Blocks and headers. */
#include "tar.h"
#include <message.h>
#include <stdlib.h>
#include <string.h>

/* Where a header's fields start. Numbers are octal digits. The last two are from later systems. */
enum {
    MODE = 100,
    USER = 108,
    GROUP = 116,
    SIZE = 124,
    DATE = 136,
    CHECKSUM = 148,
    KIND = 156,
    LINK_NAME = 157,
    MAGIC = 257,
    PREFIX = 345,
};

int tape;

static long blocks_written;

/* A pipe may bring a block in pieces. False at the end of the input. */
static bool try_to_read(char *block)
{
    int filled = 0, count = 1;
    while (filled < BLOCK_BYTES && (count = read(tape, block + filled, BLOCK_BYTES - filled)) > 0)
        filled += count;
    if (count < 0 || (count == 0 && filled > 0))
        die(3, count < 0 ? "Tar: tape read error" : "Tar: tape blocksize error");
    return filled > 0;
}

void read_block(char *block)
{
    if (!try_to_read(block))
        die(3, "Tar: the tape ends too soon");
}

void write_block(const char *block)
{
    if (!write_all(tape, block, BLOCK_BYTES))
        die(2, "Tar: tape write error");
    blocks_written++;
}

/* After the two blocks of zeros, the original always writes out one more record. */
void finish_tape(void)
{
    static const char zeros[BLOCK_BYTES] = {0};
    int blocking = options.blocking != 0 ? options.blocking : 1;
    for (int count = 0; count < 3 || blocks_written % blocking != 0; count++)
        write_block(zeros);
}

static long number_at(const char *block, int start, int end)
{
    char digits[DATE - SIZE + 1] = {0};
    return strtol(strncpy(digits, block + start, end - start), NULL, 8);
}

/* The checksum's own field counts as blanks. */
static long checksum_of(const char *block)
{
    long sum = 0;
    for (int i = 0; i < BLOCK_BYTES; i++)
        sum += i >= CHECKSUM && i < KIND ? ' ' : block[i] & 0377;
    return sum;
}

bool read_header(Header *header)
{
    char block[BLOCK_BYTES];
    if (!try_to_read(block))
        return false;
    if (block[0] == '\0') {
        lseek(tape, -BLOCK_BYTES, SEEK_CUR);
        return false;
    }
    if (number_at(block, CHECKSUM, KIND) != checksum_of(block))
        die(2, "directory checksum error");
    bool has_prefix = strcmp(block + MAGIC, "ustar") == 0 && block[PREFIX] != '\0';
    int length = snprintf(header->path, sizeof header->path, "%.*s%s%.*s", has_prefix ? PREFIX_BYTES : 0,
                          block + PREFIX, has_prefix ? "/" : "", NAME_BYTES, block);
    header->kind = header->path[length - 1] == '/' ? DIRECTORY : block[KIND] ? block[KIND] : PLAIN_FILE;
    strlcpy(header->link, block + LINK_NAME, sizeof header->link);
    header->details.mode = number_at(block, MODE, USER) & 07777;
    header->details.user = number_at(block, USER, GROUP);
    header->details.group = number_at(block, GROUP, SIZE);
    header->details.size = number_at(block, SIZE, DATE);
    header->details.date = number_at(block, DATE, CHECKSUM);
    return true;
}

void write_header(const Header *header)
{
    char block[BLOCK_BYTES] = {0};
    const Member *details = &header->details;
    strncpy(block, header->path, NAME_BYTES);
    snprintf(block + MODE, USER - MODE, "%6o ", details->mode & 07777);
    snprintf(block + USER, GROUP - USER, "%6o ", details->user);
    snprintf(block + GROUP, SIZE - GROUP, "%6o ", details->group);
    snprintf(block + SIZE, KIND - SIZE, "%11lo %11lo ", details->size, details->date);
    if (header->kind == LINK) {
        block[KIND] = LINK;
        strncpy(block + LINK_NAME, header->link, NAME_BYTES);
    }
    snprintf(block + CHECKSUM, KIND - CHECKSUM, "%6lo", checksum_of(block));
    block[KIND - 1] = ' ';
    write_block(block);
}

long blocks_of(const Header *header)
{
    return header->kind == LINK ? 0 : (header->details.size + BLOCK_BYTES - 1) / BLOCK_BYTES;
}

void skip_contents(const Header *header)
{
    char block[BLOCK_BYTES];
    for (long count = blocks_of(header); count > 0; count--)
        read_block(block);
}
