/* sum [file ...] */
#include <fcntl.h>
#include <message.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#define STATUS_TROUBLE 10

/* The sum is rotated right by one bit before each byte is added. */
static unsigned add_bytes(unsigned sum, const unsigned char *bytes, int count)
{
    for (; count != 0; count--)
        sum = ((sum & 1 ? sum >> 1 | 0100000 : sum >> 1) + *bytes++) & 0177777;
    return sum;
}

static bool print_sum(int fd, const char *name, bool show_name)
{
    static unsigned char block[1024];
    unsigned sum = 0;
    long size = 0;
    int count;
    for (; (count = read(fd, block, sizeof block)) > 0; size += count)
        sum = add_bytes(sum, block, count);
    if (count < 0)
        complain("sum: read error on %s", name);
    printf("%05u%6ld", sum, (size + 511) >> 9);
    printf(show_name ? " %s\n" : "\n", name);
    return count == 0;
}

int main(int argc, char **argv)
{
    bool good = argc > 1 || print_sum(0, "-", false);
    for (int i = 1; i < argc; i++) {
        int fd = open(argv[i], O_RDONLY);
        if (fd < 0)
            complain("sum: Can't open %s", argv[i]);
        good = fd >= 0 && print_sum(fd, argv[i], argc > 2) && good;
        close(fd);
    }
    return good ? 0 : STATUS_TROUBLE;
}
