#include <setjmp.h>
#include <signal.h>
#include <unistd.h>

static jmp_buf awake;

/* Jumping, rather than returning, also covers an alarm that rings before pause has begun. */
static void ring(int signal_number)
{
    (void)signal_number;
    longjmp(awake, 1);
}

/* Returns the seconds that were left, if another signal ended the sleep. */
unsigned sleep(unsigned seconds)
{
    if (!seconds)
        return 0;
    const unsigned earlier = alarm(0);
    const unsigned planned = earlier && earlier < seconds ? earlier : seconds;
    const sighandler_t handler = signal(SIGALRM, ring);
    volatile unsigned left = 0;

    if (!setjmp(awake)) {
        alarm(planned);
        pause();
        left = alarm(0);
    }
    signal(SIGALRM, handler);
    unsigned slept = planned - left;
    if (earlier > slept)
        alarm(earlier - slept);
    else if (earlier)
        kill(getpid(), SIGALRM);
    return seconds - slept;
}
