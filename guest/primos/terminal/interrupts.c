#include "interrupts.h"

#include <sys/timeb.h>
#include <unistd.h>

#include "../system/programs.h"
#include "../system/subsystem.h"
#include "screen.h"

int quit_holds;
volatile int keys_waiting;

/* The editors save their buffers at LOGOUT$. */
static _Noreturn void hang_up(void)
{
    keys_waiting = 0;
    quit_holds += 100;
    offer_condition_here("LOGOUT$");
    if (!is_job)
        subsystem_save_variables();
    log_out(1);
}

void attend_to_keys(struct machine_state *state)
{
    if (quit_holds)
        return;
    if (keys_waiting & HANGUP)
        hang_up();
    if (!(keys_waiting & QUIT_KEY))
        return;
    keys_waiting &= ~QUIT_KEY;
    bool is_taken = state ? offer_condition("QUIT$", state, FAR_NULL, true) : offer_condition_here("QUIT$");
    if (!is_taken && is_in_command())
        end_command(true);
}

void attend_while_idle(void)
{
    screen_flush();
    if (keys_waiting & HANGUP)
        hang_up();
    attend_to_keys(NULL);
}

/* What is waiting is attended to as the entry returns. */
int hold_quits(const Argument *a)
{
    if (get(a[0]))
        quit_holds++;
    else if (quit_holds)
        quit_holds--;
    return 0;
}

int take_quit(const Argument *a)
{
    int is_waiting = keys_waiting & QUIT_KEY;

    keys_waiting &= ~is_waiting;
    put(a[0], is_waiting);
    return is_waiting;
}

static long milliseconds(void)
{
    struct timeb now;

    ftime(&now);
    return (unsigned long)now.time * 1000 + now.millitm;
}

#define LONGEST_ALARM 30000

/* Our alarms count whole seconds, so the rest is spent in watching the clock. */
int sleep_for(const Argument *a)
{
    unsigned long end = milliseconds() + get_long(a[0]);

    for (long left; attend_while_idle(), (left = end - milliseconds()) > 0;) {
        if (left >= 1000) {
            alarm(left / 1000 < LONGEST_ALARM ? left / 1000 : LONGEST_ALARM);
            pause();
            alarm(0);
        }
    }
    return 0;
}
