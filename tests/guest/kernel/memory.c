/* The break, the stack and protection. */
#include "harness.h"

#define NOWHERE ((char *)0130000) /* between the break and the stack */

static bool is_clear(const char *memory, unsigned size)
{
    while (size && !*memory++)
        size--;
    return size == 0;
}

static char bss[12000];

static void the_bss_starts_clear_even_for_the_kernel(void)
{
    int ends[2];

    CHECK(pipe(ends) == 0 && write(ends[1], bss + 9000, 100) == 100);
    CHECK(read(ends[0], bss + 11000, 100) == 100 && is_clear(bss, sizeof bss));
}

static void the_break_brings_clear_memory(void)
{
    for (int round = 0; round < 2; round++) {
        char *start = sbrk(20000);
        CHECK(start != (char *)-1 && is_clear(start + 64, 20000 - 64));
        memset(start, 1, 20000);
        CHECK(sbrk(-20000) == start + 20000);
    }
}

static void the_break_stops_short_of_the_stack(void)
{
    while (sbrk(1000) != (void *)-1)
        ((char *)sbrk(0))[-1] = 1;
    CHECK(errno == ENOMEM && (size_t)sbrk(0) > 48000u);
}

static void check_copy(void)
{
    CHECK(bss[0] == 1 && bss[6000] == 2 && is_clear(bss + 6001, sizeof bss - 6001));
}

static void fork_copies_touched_and_untouched_memory(void)
{
    bss[0] = 1;
    bss[6000] = 2;
    CHECK(status_of(start(check_copy)) == 0);
}

/* Forks at the bottom, so that parent and child both unwind a stack of several pages. */
static long descend(int depth, pid_t *child)
{
    volatile int frame[10];

    frame[9] = depth;
    if (depth == 0)
        return (*child = fork()) < 0;
    return descend(depth - 1, child) + frame[9];
}

static void the_stack_grows_and_is_copied(void)
{
    pid_t child;

    CHECK(descend(500, &child) == 500L * 501 / 2);
    CHECK(child == 0 || status_of(child) == 0);
}

static void recurse_without_end(void)
{
    pid_t unused;

    descend(-1, &unused);
}

static void endless_recursion_is_a_signal(void)
{
    CHECK(status_of(start(recurse_without_end)) == SIGSEGV);
}

static void write_nowhere(void)
{
    *(volatile char *)NOWHERE = 1;
}

static void a_wild_pointer_is_a_signal_or_an_error(void)
{
    int ends[2];

    CHECK(status_of(start(write_nowhere)) == SIGSEGV && pipe(ends) == 0);
    FAILS(write(ends[1], NOWHERE, 1), EFAULT);
    FAILS(write(ends[1], (char *)0177770, 100), EFAULT);
    FAILS(open(NOWHERE, O_RDONLY), EFAULT);
    FAILS(stat("/", (struct stat *)NOWHERE), EFAULT);
    FAILS(execve(program, (char **)NOWHERE, NULL), EFAULT);
}

static void move_break(int number)
{
    (void)number;
    brk(NOWHERE + 100);
}

static void a_faulted_instruction_resumes_after_its_handler(void)
{
    signal(SIGSEGV, move_break);
    strcpy(NOWHERE, "once");
    CHECK(strcmp(NOWHERE, "once") == 0);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(the_bss_starts_clear_even_for_the_kernel),
        TEST(the_break_brings_clear_memory),
        TEST(the_break_stops_short_of_the_stack),
        TEST(fork_copies_touched_and_untouched_memory),
        TEST(the_stack_grows_and_is_copied),
        TEST(endless_recursion_is_a_signal),
        TEST(a_wild_pointer_is_a_signal_or_an_error),
        TEST(a_faulted_instruction_resumes_after_its_handler),
    };

    (void)argc;
    return RUN(tests, argv);
}
