/* sum [file ...] */
#include <edition.h>
#include <fcntl.h>
#include <message.h>
#include <stdio.h>
#include <unistd.h>

#define STATUS_TROUBLE 10

/* The older editions add signed bytes, and bring each carry round to the bottom. */
static unsigned add_with_carry(unsigned sum, const unsigned char *bytes, int count)
{
    for (; count != 0; count--, bytes++) {
        unsigned word = *bytes & 0200 ? *bytes | 0177400 : *bytes;
        sum = (sum + word) & 0177777;
        sum += sum < word;
    }
    return sum;
}

/* The Seventh rotates the sum right by one bit before each byte is added. */
static unsigned add_with_rotation(unsigned sum, const unsigned char *bytes, int count)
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
        sum = SEVENTH ? add_with_rotation(sum, block, count) : add_with_carry(sum, block, count);
    if (count < 0)
        complain("sum: read error on %s", name);
    long blocks = (size + 511) >> 9;
    if (SIXTH)
        printf("%u %ld\n", sum, blocks);
    else if (PWB)
        printf("%s %ld %u \n", name, blocks, sum);
    else
        printf(show_name ? "%05u%6ld %s\n" : "%05u%6ld\n", sum, blocks, name);
    return count == 0;
}

int main(int argc, char **argv)
{
    bool good = argc > 1 || print_sum(0, "-", false);
    for (int i = 1; i < argc; i++) {
        int fd = open(argv[i], O_RDONLY);
        if (fd < 0 && PWB) {
            printf("Can't open %s\n", argv[i]);
            return 1;
        }
        if (fd < 0 && SIXTH)
            puts("oprd");
        else if (fd < 0)
            complain("sum: Can't open %s", argv[i]);
        good = fd >= 0 && print_sum(fd, argv[i], argc > 2) && good;
        close(fd);
    }
    return good ? 0 : STATUS_TROUBLE;
}
