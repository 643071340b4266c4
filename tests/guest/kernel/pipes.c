/* Pipes. */
#include "harness.h"

static int ends[2];

static void the_end_comes_when_all_writers_close(void)
{
    char byte;

    CHECK(pipe(ends) == 0);
    int copy = dup(ends[1]);
    CHECK(write(ends[1], "ab", 2) == 2 && close(ends[1]) == 0 && write(copy, "c", 1) == 1);
    CHECK(close(copy) == 0 && reads(ends[0], "abc") && read(ends[0], &byte, 1) == 0);
    FAILS(lseek(ends[0], 0, SEEK_SET), ESPIPE);
}

static char flood[20001];

static void write_flood(void)
{
    for (unsigned i = 0; i < sizeof flood; i++)
        flood[i] = i % 251;
    for (int round = 0; round < 3; round++)
        CHECK(write(ends[1], flood, sizeof flood) == sizeof flood);
}

static void a_write_may_exceed_the_pipe(void)
{
    unsigned total = 0;

    CHECK(pipe(ends) == 0);
    pid_t writer = start(write_flood);
    close(ends[1]);
    for (int count; (count = read(ends[0], flood, 999)) > 0;) {
        for (int i = 0; i < count; i++)
            CHECK((flood[i] & 0377u) == total++ % sizeof flood % 251);
    }
    CHECK(total == 3 * sizeof flood && status_of(writer) == 0);
}

static void write_records(void)
{
    memset(flood, getpid() % 100, 300);
    for (int i = 0; i < 100; i++)
        CHECK(write(ends[1], flood, 300) == 300);
}

static void small_writes_do_not_mix(void)
{
    int records = 0;

    CHECK(pipe(ends) == 0 && start(write_records) > 0 && start(write_records) > 0);
    close(ends[1]);
    for (; read(ends[0], flood, 300) == 300; records++)
        CHECK(flood[0] == flood[299]);
    CHECK(records == 200);
}

static void write_unread(void)
{
    write(ends[1], "x", 1);
}

static void writing_to_nobody_is_a_signal(void)
{
    CHECK(pipe(ends) == 0 && close(ends[0]) == 0);
    CHECK(status_of(start(write_unread)) == SIGPIPE);
    signal(SIGPIPE, SIG_IGN);
    FAILS(write(ends[1], "x", 1), EPIPE);
}

static void close_and_flood(void)
{
    close(ends[0]);
    write_flood();
}

static void a_waiting_writer_learns_that_the_reader_left(void)
{
    CHECK(pipe(ends) == 0);
    pid_t writer = start(close_and_flood);
    CHECK(read(ends[0], flood, 1) == 1 && close(ends[0]) == 0 && status_of(writer) == SIGPIPE);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(the_end_comes_when_all_writers_close),
        TEST(a_write_may_exceed_the_pipe),
        TEST(small_writes_do_not_mix),
        TEST(writing_to_nobody_is_a_signal),
        TEST(a_waiting_writer_learns_that_the_reader_left),
    };

    (void)argc;
    return RUN(tests, argv);
}
