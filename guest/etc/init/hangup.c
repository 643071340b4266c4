/* Hanging up: processes are told, and have time to save their work, before they are killed. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init.h"

#define EVERYONE (-1)

/* One that is found asleep this many seconds running has nothing to save. An editor that missed the
 * signal is woken by its own alarm sooner. */
#define QUIET_SECONDS 3

enum activity { GONE, ASLEEP, WORKING };

/* What the busiest of a user's processes is doing, apart from this one. */
static enum activity activity_of(int user)
{
    enum activity most = GONE;
    char line[24], *rest;
    int listing = open("/dev/ps", O_RDONLY);

    if (listing < 0)
        return WORKING;
    for (int count; (count = read(listing, line, sizeof line - 1)) > 0;) {
        enum activity activity = line[0] == 'R' ? WORKING : line[0] == 'S' ? ASLEEP : GONE;
        line[count] = '\0';
        long owner = strtol(line + 1, &rest, 10);
        if (activity > most && (user == EVERYONE || owner == user) && atol(rest) != getpid())
            most = activity;
    }
    close(listing);
    return most;
}

/* `rest` passes a second, or less if all have ended. */
static void await_saving(int user, int seconds, void (*rest)(void))
{
    for (int quiet = 0; seconds > 0 && quiet < QUIET_SECONDS; seconds--) {
        rest();
        enum activity activity = activity_of(user);
        if (activity == GONE)
            return;
        quiet = activity == ASLEEP ? quiet + 1 : 0;
    }
}

static void on_alarm(int number)
{
    signal(number, on_alarm);
    alarm(1); /* in case this one came between two waits */
}

static void bury_for_a_second(void)
{
    signal(SIGALRM, on_alarm);
    alarm(1);
    while (wait(NULL) >= 0)
        continue;
    alarm(0);
}

void hang_up_all(int seconds)
{
    kill(-1, SIGHUP);
    await_saving(EVERYONE, seconds, bury_for_a_second);
}

/* A child with the user's rights reaches all of theirs at one stroke, and nobody else's. */
static void signal_user(uid_t user, int number)
{
    if (fork() == 0) {
        setuid(user);
        kill(-1, number);
        _exit(0);
    }
    wait(NULL);
}

static void sleep_for_a_second(void)
{
    sleep(1);
}

void hang_up_user(uid_t user)
{
    signal_user(user, SIGHUP);
    await_saving(user, SAVING_SECONDS, sleep_for_a_second);
    signal_user(user, SIGKILL);
}
