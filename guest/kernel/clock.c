#include "clock.h"

#include "signals.h"
#include "volume.h"

#define NEVER 0x7fffffffL

volatile unsigned clock_ticks;
volatile unsigned clock_user_ticks;
time_t now;
unsigned ticks_this_second;

static long uptime;             /* in ticks */
static long next_alarm = NEVER; /* none rings earlier */
struct wait_queue clock_sleepers; /* the host looks at it */

static void ring_alarms(void)
{
    next_alarm = NEVER;
    FOR_EACH_PROCESS(process) {
        if (!process->alarm)
            continue;
        if (process->alarm <= uptime) {
            process->alarm = 0;
            signal_send(process, SIGALRM);
        } else if (process->alarm < next_alarm) {
            next_alarm = process->alarm;
        }
    }
}

static void count_second(void)
{
    static int since_sync;

    now++;
    wake_all(&clock_sleepers);
    if (++since_sync == SYNC_SECONDS) {
        since_sync = 0;
        volume_sync();
    }
}

void clock_catch_up(struct process *running)
{
    static unsigned seen, seen_in_user;
    unsigned ticks = clock_ticks - seen;

    if (!ticks)
        return;
    unsigned in_user = clock_user_ticks - seen_in_user;
    seen += ticks;
    seen_in_user += in_user;
    if (running) {
        running->times.tms_utime += in_user;
        running->times.tms_stime += ticks - in_user;
        if (running->grace > 0)
            running->grace -= in_user;
        scheduler_charge(ticks);
    }
    uptime += ticks;
    if (uptime >= next_alarm)
        ring_alarms();
    for (ticks_this_second += ticks; ticks_this_second >= HZ; ticks_this_second -= HZ)
        count_second();
}

bool clock_sleep(unsigned seconds)
{
    for (time_t end = now + seconds; now < end;) {
        if (!sleep_in(&clock_sleepers))
            return false;
    }
    return true;
}

unsigned clock_set_alarm(unsigned seconds)
{
    long left = current->alarm ? current->alarm - uptime : 0;

    current->alarm = seconds ? uptime + (long)seconds * HZ : 0;
    if (seconds && current->alarm < next_alarm)
        next_alarm = current->alarm;
    return (unsigned)((left + HZ - 1) / HZ);
}
