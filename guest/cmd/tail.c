/* tail [+N[lbc] | -N[lbcr]] [file] */
#include <ctype.h>
#include <edition.h>
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK_SIZE 512

static char block[BLOCK_SIZE];
static long count = 10;
static bool by_lines = true, from_start, reversed;

static _Noreturn void write_failed(void)
{
    die(2, "tail: write error: %s", strerror(errno));
}

/* Reads past the unwanted part, and writes whatever was read beyond it. */
static void skip_start(int fd)
{
    long left = count;
    for (int length; left > 0 && (length = read(fd, block, BLOCK_SIZE)) > 0;) {
        int used = 0;
        while (left > 0 && used < length) {
            if (block[used++] == '\n' || !by_lines)
                left--;
        }
        if (!write_all(1, block + used, length - used))
            write_failed();
    }
}

/* The end of a pipe is found by copying it to a file, so a tail may have any length. */
static int make_seekable(int fd)
{
    struct stat status;
    if (lseek(fd, 0, SEEK_CUR) >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
        return fd;
    int copy = open_temporary("/tmp");
    if (copy < 0 || copy_descriptor(fd, copy) != COPY_DONE)
        die(2, "tail: can't write temporary file: %s", strerror(errno));
    lseek(copy, 0, SEEK_SET);
    return copy;
}

static off_t start_of_last_lines(int fd, off_t start, off_t end, long left)
{
    for (off_t at = end - 1; at > start;) { /* a newline at the very end starts no line */
        int length = at - start < BLOCK_SIZE ? at - start : BLOCK_SIZE;
        at -= length;
        lseek(fd, at, SEEK_SET);
        for (length = read(fd, block, length); length > 0; length--) {
            if (block[length - 1] == '\n' && --left == 0)
                return at + length;
        }
    }
    return start;
}

static void seek_tail(int fd)
{
    off_t start = lseek(fd, 0, SEEK_CUR), end = lseek(fd, 0, SEEK_END);
    if (by_lines && count > 0)
        start = start_of_last_lines(fd, start, end, count);
    else if (end - start > count)
        start = end - count;
    lseek(fd, start, SEEK_SET);
}

/* A line that lacks its newline is given one. */
static void write_line_at(int fd, off_t start, off_t end)
{
    int length = 0;
    for (lseek(fd, start, SEEK_SET); start < end; start += length) {
        length = read(fd, block, end - start < BLOCK_SIZE ? end - start : BLOCK_SIZE);
        if (length <= 0)
            return;
        if (!write_all(1, block, length))
            write_failed();
    }
    if (block[length - 1] != '\n' && !write_string(1, "\n"))
        write_failed();
}

/* A count of 0 means all the lines. */
static void write_backwards(int fd)
{
    off_t start = lseek(fd, 0, SEEK_CUR), end = lseek(fd, 0, SEEK_END);
    for (long done = 0; end > start && (count == 0 || done < count); done++) {
        off_t line = start_of_last_lines(fd, start, end, 1);
        write_line_at(fd, line, end);
        end = line;
    }
}

static void read_option(char *word)
{
    from_start = *word++ == '+';
    if (isdigit(*word) || *word == 'r')
        count = strtol(word, &word, 10);
    if (*word != '\0' && (!strchr(PWB ? "lbc" : "lbcr", *word) || word[1] != '\0'))
        die(1, PWB ? "usage: tail +\b_n[lbc] [file]" : "usage: tail +\b_n[lbcr] [file]");
    reversed = *word == 'r';
    if (from_start && count > 0)
        count--; /* now how many to skip */
    by_lines = *word != 'b' && *word != 'c';
    if (*word == 'b')
        count *= BLOCK_SIZE;
}

int main(int argc, char **argv)
{
    int i = 1;
    if (argc > 1 && (argv[1][0] == '-' || argv[1][0] == '+'))
        read_option(argv[i++]);
    int fd = i < argc ? open(argv[i], O_RDONLY) : 0;
    if (fd < 0)
        die(1, "tail: can't open %s", PWB ? "input" : argv[i]);
    if (!PWB && reversed) {
        write_backwards(make_seekable(fd));
        return 0;
    }
    if (from_start) {
        skip_start(fd);
    } else {
        fd = make_seekable(fd);
        seek_tail(fd);
    }
    if (copy_descriptor(fd, 1) == COPY_WRITE_FAILED)
        write_failed();
    return 0;
}
