/* fork, exec, wait and the scheduler. */
#include <fdio.h>
#include <sgtty.h>
#include <sys/times.h>

#include "harness.h"

static int variable = 1;

static void change_variable(void)
{
    variable++;
    _exit(variable + 256);
}

static void a_child_has_its_own_memory_and_a_status(void)
{
    CHECK(status_of(start(change_variable)) == EXITED(2) && variable == 1);
    FAILS(wait(NULL), ECHILD);
}

static void leave_an_orphan(void)
{
    CHECK(start(change_variable) > 0);
}

static void orphans_go_to_init(void)
{
    for (int i = 0; i < 100; i++) /* more than the table holds, unless they are buried */
        CHECK(status_of(start(leave_an_orphan)) == 0);
}

static void exec_with_lists(void)
{
    char *arguments[] = {"name", "--lists", "", "\303\251 b", NULL};
    char *environment[] = {"A=1", "B=", NULL};

    execve(program, arguments, environment);
    _exit(1);
}

static int check_lists(int argc, char **argv)
{
    CHECK(argc == 4 && !strcmp(argv[0], "name") && !*argv[2] && !strcmp(argv[3], "\303\251 b") &&
          !argv[4]);
    CHECK(!strcmp(environ[0], "A=1") && !strcmp(environ[1], "B=") && !environ[2] && variable == 1);
    return 7;
}

static void exec_passes_lists_and_renews_data(void)
{
    variable = 5;
    CHECK(status_of(start(exec_with_lists)) == EXITED(7));
}

static void arguments_may_fill_their_limit(void)
{
    static char *arguments[ARG_MAX] = {"", "--count"};
    const int fitting = ARG_MAX - 7;

    for (int i = 2; i <= fitting; i++)
        arguments[i] = "";
    FAILS(execve(program, arguments, NULL), E2BIG);
    arguments[fitting] = NULL;
    CHECK(execve(program, arguments, NULL) == 0);
}

static void a_failed_exec_returns(void)
{
    make_file("text", "echo this is a command file, not a program\n");
    FAILS(execl("text", "text", NULL), EACCES);
    CHECK(chmod("text", 0755) == 0);
    FAILS(execl("text", "text", NULL), ENOEXEC);
    FAILS(execl(".", ".", NULL), EACCES);
    FAILS(execl("absent", "absent", NULL), ENOENT);
}

static void exec_closes_marked_descriptors(void)
{
    CHECK(dup2(1, 17) == 17 && dup2(1, 18) == 18 && ioctl(17, FIOCLEX, NULL) == 0);
    CHECK(execl(program, program, "--descriptors", NULL) == 0);
}

static void install(const char *from)
{
    int source = open(from, O_RDONLY), copy = creat("copy", 0755);

    CHECK(copy_descriptor(source, copy) == COPY_DONE && close(source) == 0 && close(copy) == 0);
}

static void a_rewritten_program_is_read_again(void)
{
    install("/bin/sync");
    CHECK(run_command("copy", "--seven", NULL) == 0);
    install(program);
    CHECK(run_command("copy", "--seven", NULL) == EXITED(7));
}

static void spin(void)
{
    for (;;)
        continue;
}

static void a_busy_process_is_preempted_and_charged(void)
{
    struct tms used;
    pid_t busy = start(spin);

    CHECK(sleep(1) == 0 && kill(busy, SIGKILL) == 0 && status_of(busy) == SIGKILL);
    CHECK(times(&used) == 0 && used.tms_cutime > HZ * 3 / 4 && used.tms_utime < HZ / 4);
}

/* What this program does when a case has run it again; -1 otherwise. */
static int play_part(int argc, char **argv)
{
    if (!strcmp(argv[1], "--lists"))
        return check_lists(argc, argv);
    if (!strcmp(argv[1], "--count"))
        return argc != ARG_MAX - 7;
    if (!strcmp(argv[1], "--descriptors"))
        return !(close(17) < 0 && close(18) == 0);
    return strcmp(argv[1], "--seven") ? -1 : 7;
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(a_child_has_its_own_memory_and_a_status),
        TEST(orphans_go_to_init),
        TEST(exec_passes_lists_and_renews_data),
        TEST(arguments_may_fill_their_limit),
        TEST(a_failed_exec_returns),
        TEST(exec_closes_marked_descriptors),
        TEST(a_rewritten_program_is_read_again),
        TEST(a_busy_process_is_preempted_and_charged),
    };

    int part = argc > 1 ? play_part(argc, argv) : -1;
    if (part >= 0)
        return part;
    return RUN(tests, argv);
}
