/* Reading, writing, seeking and sharing files. */
#include <sgtty.h>

#include "harness.h"

static void what_is_written_is_read(void)
{
    char rest;

    make_file("f", "hello, world");
    int fd = open("f", O_RDONLY);
    CHECK(reads(fd, "hello") && reads(fd, ", world") && read(fd, &rest, 1) == 0);
    FAILS(write(fd, "x", 1), EBADF);
    CHECK(close(fd) == 0);
    FAILS(close(fd), EBADF);
    FAILS(read(-1, &rest, 1), EBADF);
    FAILS(open("absent", O_RDONLY), ENOENT);
}

static int pattern(long offset)
{
    return (int)(offset + (offset >> 9)) & 0377;
}

static void odd_sizes_cross_blocks_and_indirection(void)
{
    static char chunk[1400];
    int fd = creat("big", 0644), count;
    long offset = 0;

    while (offset < 80000L) {
        for (int i = 0; i < 1301; i++)
            chunk[i] = pattern(offset++);
        CHECK(write(fd, chunk, 1301) == 1301);
    }
    CHECK(status_at("big").st_size == offset);
    fd = open("big", O_RDONLY);
    for (offset = 0; (count = read(fd, chunk + 1, 777)) > 0;) {
        for (int i = 1; i <= count; i++)
            CHECK((chunk[i] & 0377) == pattern(offset++));
    }
    CHECK(offset == status_at("big").st_size && unlink("big") == 0);
}

static void holes_reach_the_largest_size(void)
{
    static const long places[] = {5119, 70655L, 8459263L, 500000000L, 1082201086L};
    char gap[2] = {1, 1};

    make_file("sparse", "");
    int fd = open("sparse", O_RDWR);
    for (int i = 0; i < 5; i++)
        CHECK(lseek(fd, places[i], SEEK_SET) == places[i] && write(fd, "ab", 2) == 2);
    FAILS(write(fd, "c", 1), EFBIG);
    for (int i = 0; i < 5; i++) {
        CHECK(lseek(fd, places[i] - 2000, SEEK_SET) > 0 && read(fd, gap, 2) == 2 && !gap[0] &&
              !gap[1]);
        CHECK(lseek(fd, 1998, SEEK_CUR) == places[i] && reads(fd, "ab"));
    }
    FAILS(lseek(fd, -1, SEEK_SET), EINVAL);
    CHECK(unlink("sparse") == 0);
}

static int shared;

static void seek_shared(void)
{
    lseek(shared, 7, SEEK_SET);
}

static void a_child_moves_its_parents_offset(void)
{
    make_file("script", "first; second");
    shared = open("script", O_RDONLY);
    CHECK(status_of(start(seek_shared)) == 0 && reads(shared, "sec"));
    CHECK(reads(dup(shared), "o") && reads(shared, "nd"));
    CHECK(reads(open("script", O_RDONLY), "first"));
}

static void dup_takes_the_lowest_or_the_named(void)
{
    make_file("f", "abc");
    int fd = open("f", O_RDONLY);
    CHECK(close(0) == 0 && dup(fd) == 0 && reads(0, "a"));
    CHECK(dup2(fd, 19) == 19 && dup2(19, 19) == 19 && reads(19, "b"));
    FAILS(dup2(fd, OPEN_MAX), EBADF);
    FAILS(dup(-1), EBADF);
}

static void an_open_file_outlives_its_names(void)
{
    make_file("one", "kept");
    CHECK(link("one", "two") == 0 && status_at("one").st_nlink == 2);
    FAILS(link("one", "two"), EEXIST);
    int fd = open("two", O_RDONLY);
    CHECK(unlink("one") == 0 && unlink("two") == 0);
    make_file("three", "other");
    CHECK(reads(fd, "kept"));
}

static void creat_empties_but_keeps_the_mode(void)
{
    make_file("old", "contents");
    CHECK(chmod("old", 0600) == 0 && creat("old", 0777) >= 0);
    CHECK(status_at("old").st_size == 0 && status_at("old").st_mode == (S_IFREG | 0600));
}

static void times_can_be_set(void)
{
    static const time_t times[2] = {100000L, 200000000L};

    make_file("dated", "x");
    CHECK(time(NULL) - status_at("dated").st_mtime < 2);
    CHECK(utime("dated", times) == 0);
    CHECK(status_at("dated").st_atime == times[0] && status_at("dated").st_mtime == times[1]);
}

static void null_swallows_and_is_no_terminal(void)
{
    struct sgttyb modes;
    char byte;
    int fd = open("/dev/null", O_RDWR);

    CHECK(write(fd, "gone", 4) == 4 && read(fd, &byte, 1) == 0);
    FAILS(gtty(fd, &modes), ENOTTY);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(what_is_written_is_read),           TEST(odd_sizes_cross_blocks_and_indirection),
        TEST(holes_reach_the_largest_size),      TEST(a_child_moves_its_parents_offset),
        TEST(dup_takes_the_lowest_or_the_named), TEST(an_open_file_outlives_its_names),
        TEST(creat_empties_but_keeps_the_mode),  TEST(times_can_be_set),
        TEST(null_swallows_and_is_no_terminal),
    };

    (void)argc;
    return RUN(tests, argv);
}
