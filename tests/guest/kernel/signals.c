/* Signals and alarms. */
#include <setjmp.h>
#include <sys/timeb.h>

#include "harness.h"

static volatile int caught;

static void note(int number)
{
    caught = number;
}

static void terminate_twice(void)
{
    signal(SIGTERM, note);
    CHECK(kill(getpid(), SIGTERM) == 0 && caught == SIGTERM);
    kill(getpid(), SIGTERM);
}

static void a_handler_serves_once(void)
{
    CHECK(status_of(start(terminate_twice)) == SIGTERM);
}

static void signal_returns_the_previous_handler(void)
{
    CHECK(signal(16, note) == SIG_DFL && signal(16, SIG_IGN) == note && kill(getpid(), 16) == 0);
    CHECK(signal(16, SIG_DFL) == SIG_IGN && !caught);
    CHECK(signal(SIGKILL, note) == SIG_ERR && signal(0, note) == SIG_ERR &&
          signal(NSIG, note) == SIG_ERR);
}

static void an_alarm_interrupts_a_read(void)
{
    int ends[2];
    char byte;

    signal(SIGALRM, note);
    CHECK(pipe(ends) == 0 && alarm(100) == 0 && alarm(1) == 100);
    FAILS(read(ends[0], &byte, 1), EINTR);
    CHECK(caught == SIGALRM && alarm(0) == 0);
}

static void sleep_lasts_its_whole_time(void)
{
    struct timeb before, after;

    CHECK(ftime(&before) == 0 && sleep(2) == 0 && ftime(&after) == 0);
    long elapsed = (after.time - before.time) * 1000 + (int)after.millitm - (int)before.millitm;
    CHECK(elapsed >= 1980 && elapsed < 2100);
}

static void make_calls(int number)
{
    access("/", F_OK);
    caught = number;
}

static void a_handler_disturbs_no_computation(void)
{
    long sum = 0, rounds = 0;

    signal(SIGALRM, make_calls);
    alarm(1);
    for (; !caught; rounds++)
        sum += 3;
    CHECK(sum == 3 * rounds);
}

static jmp_buf escape;

static void jump(int number)
{
    longjmp(escape, number);
}

static void a_handler_may_jump_out(void)
{
    signal(SIGINT, jump);
    if (setjmp(escape) == SIGINT)
        return;
    kill(getpid(), SIGINT);
    CHECK(false);
}

static void exec_keeps_only_ignored_signals(void)
{
    signal(SIGINT, SIG_IGN);
    signal(SIGQUIT, note);
    CHECK(execl(program, program, "--inherited", NULL) == 0);
}

static void kill_names_its_errors(void)
{
    FAILS(kill(29999, SIGTERM), ESRCH);
    FAILS(kill(1, SIGTERM), EPERM);
    FAILS(kill(getpid(), NSIG), EINVAL);
    CHECK(kill(getpid(), 0) == 0);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(a_handler_serves_once),
        TEST(signal_returns_the_previous_handler),
        TEST(an_alarm_interrupts_a_read),
        TEST(sleep_lasts_its_whole_time),
        TEST(a_handler_disturbs_no_computation),
        TEST(a_handler_may_jump_out),
        TEST(exec_keeps_only_ignored_signals),
        TEST(kill_names_its_errors),
    };

    if (argc > 1 && strcmp(argv[1], "--inherited") == 0)
        return signal(SIGINT, SIG_DFL) != SIG_IGN || signal(SIGQUIT, SIG_DFL) != SIG_DFL;
    return RUN(tests, argv);
}
