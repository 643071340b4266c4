/* Full tables, full memory and a full disk give errors, and the system carries on. */
#include "harness.h"

static int hold[2]; /* children wait for this pipe's end */

static void wait_for_release(void)
{
    char byte;

    close(hold[1]);
    CHECK(read(hold[0], &byte, 1) == 0);
}

static void release_children(void)
{
    int status;

    close(hold[1]);
    while (wait(&status) > 0)
        CHECK(status == 0);
}

static void descriptors_run_out(void)
{
    int ends[2], last = -1;

    make_file("precious", "kept");
    for (int fd; (fd = dup(1)) >= 0;)
        last = fd;
    CHECK(errno == EMFILE && last == OPEN_MAX - 1);
    FAILS(creat("precious", 0644), EMFILE);
    close(last);
    FAILS(pipe(ends), EMFILE);
    CHECK(reads(open("precious", O_RDONLY), "kept"));
}

/* Returns how many children it made. */
static int fork_until_refused(int cause)
{
    int children = 0;

    CHECK(pipe(hold) == 0);
    while (start(wait_for_release) > 0)
        children++;
    CHECK(errno == cause);
    release_children();
    return children;
}

static void processes_run_out_after_fifty(void)
{
    CHECK(fork_until_refused(EAGAIN) >= 50);
}

static void memory_runs_out_and_comes_back(void)
{
    while (sbrk(4000) != (void *)-1)
        continue;
    int children = fork_until_refused(ENOMEM);
    CHECK(children >= 15 && fork_until_refused(ENOMEM) == children);
}

static void open_files_run_out(void)
{
    int report[2];
    char cause = EMFILE;

    CHECK(pipe(hold) == 0 && pipe(report) == 0);
    while (cause == EMFILE) {
        pid_t child = fork();
        if (child == 0) {
            while (open("/dev/null", O_RDONLY) >= 0)
                continue;
            cause = errno;
            write(report[1], &cause, 1);
            wait_for_release();
            _exit(0);
        }
        CHECK(child > 0 && read(report[0], &cause, 1) == 1);
    }
    CHECK(cause == ENFILE);
    release_children();
    CHECK(open("/dev/null", O_RDONLY) >= 0);
}

static void a_fork_bomb_burns_out(void)
{
    time_t end = time(NULL) + 3;
    char byte;

    CHECK(pipe(hold) == 0);
    if (fork() == 0) {
        while (time(NULL) < end) {
            if (fork() < 0 && getpid() % 2)
                break;
        }
        _exit(0);
    }
    close(hold[1]);
    CHECK(read(hold[0], &byte, 1) == 0 && sleep(1) == 0 &&
          run_command("/bin/sync", NULL, NULL) == 0);
}

static off_t fill_disk(void)
{
    enum { CHUNK = 8192 };
    char *chunk = sbrk(CHUNK);
    int fd = creat("filler", 0644);

    while (write(fd, chunk, CHUNK) == CHUNK)
        continue;
    CHECK(errno == ENOSPC);
    off_t size = status_at("filler").st_size;
    CHECK(close(fd) == 0 && unlink("filler") == 0);
    return size;
}

static void the_disk_fills_and_loses_no_block(void)
{
    off_t size = fill_disk();

    CHECK(size > 0 && fill_disk() == size);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(descriptors_run_out),
        TEST(processes_run_out_after_fifty),
        TEST(memory_runs_out_and_comes_back),
        TEST(open_files_run_out),
        TEST(a_fork_bomb_burns_out),
        TEST(the_disk_fills_and_loses_no_block),
    };

    (void)argc;
    return RUN(tests, argv);
}
