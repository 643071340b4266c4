#include "text.h"

#include <fcntl.h>
#include <fdio.h>
#include <string.h>
#include <unistd.h>

#define TOP_BIT 0200
#define BLANKS_MARK 0221
#define CHUNK 256
#define MOST_BLANKS 255

int decode_byte(struct decoder *decoder, int byte)
{
    bool is_count = decoder->expects_count;

    decoder->expects_count = !is_count && byte == BLANKS_MARK;
    if (is_count)
        decoder->blanks = byte;
    return is_count || byte == BLANKS_MARK || byte == 0 ? -1 : byte ^ TOP_BIT;
}

bool write_decoded(int fd, struct decoder *decoder, const char *bytes, unsigned count)
{
    char plain[CHUNK + MOST_BLANKS], *end = plain;

    while (count--) {
        int byte = *bytes++;
        if (byte > BLANKS_MARK && !decoder->expects_count) /* most are, and a call is slow */
            *end++ = byte ^ TOP_BIT;
        else if ((byte = decode_byte(decoder, byte)) >= 0)
            *end++ = byte;
        for (; decoder->blanks; decoder->blanks--)
            *end++ = ' ';
        if (end - plain >= CHUNK || !count) {
            if (!write_all(fd, plain, end - plain))
                return false;
            end = plain;
        }
    }
    return true;
}

void write_encoded(int fd, bool *is_odd, const char *text, unsigned count)
{
    char bytes[CHUNK + 1], *end = bytes;

    while (count--) {
        *end++ = *text ^ TOP_BIT;
        *is_odd = !*is_odd;
        if (*text++ == '\n' && *is_odd)
            *end++ = *is_odd = 0;
        if (end - bytes >= CHUNK || !count) {
            write_all(fd, bytes, end - bytes);
            end = bytes;
        }
    }
}

bool make_text_file(const char *path, const char *text)
{
    bool is_odd = false;
    int fd = creat(path, 0666);

    if (fd < 0)
        return false;
    write_encoded(fd, &is_odd, text, strlen(text));
    return close(fd) == 0;
}
