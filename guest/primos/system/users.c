#include "users.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <time.h>

#include "../terminal/screen.h"

#define TICKS_A_SECOND 60

int user_number = 2; /* site/terms gives this one's terminal */

const char *user_name(void)
{
    static char name[NAME_SIZE];

    if (!*name) {
        const char *given = getenv("USER");
        strlcpy(name, given ? given : "guest", sizeof name);
    }
    return to_capitals(name);
}

static unsigned two_digits(int number)
{
    return (number / 10 + '0' + TOP_BIT) << 8 | (number % 10 + '0' + TOP_BIT);
}

struct time_and_user {
    unsigned month, day, year, minutes, seconds, ticks;
    unsigned cpu_seconds, cpu_ticks, disk_seconds, disk_ticks, ticks_a_second;
    unsigned user_number, user_name[NAME_LENGTH / 2];
};

/* The shell asks often, for the user's number, so what cannot have changed is kept. */
int get_time_and_user(const Argument *a)
{
    enum { BUFFER, WORDS };
    static struct time_and_user answer;
    static time_t minute_start;
    struct timeb now;
    struct tms used;
    unsigned words = get(a[WORDS]);

    ftime(&now);
    if (!answer.user_number || (unsigned long)(now.time - minute_start) >= 60) {
        const struct tm *date = gmtime(&now.time);
        answer.month = two_digits(date->tm_mon + 1);
        answer.day = two_digits(date->tm_mday);
        answer.year = two_digits(date->tm_year % 100);
        answer.minutes = date->tm_hour * 60 + date->tm_min;
        answer.ticks_a_second = TICKS_A_SECOND;
        answer.user_number = user_number;
        put_text(far_data(answer.user_name), user_name(), sizeof answer.user_name);
        minute_start = now.time - date->tm_sec;
    }
    answer.seconds = now.time - minute_start;
    answer.ticks = now.millitm * (unsigned)TICKS_A_SECOND / 1000;
    times(&used);
    answer.cpu_seconds = (used.tms_utime + used.tms_stime) / TICKS_A_SECOND;
    answer.cpu_ticks = (used.tms_utime + used.tms_stime) % TICKS_A_SECOND;
    far_write(a[BUFFER].at, &answer, words < sizeof answer ? words : sizeof answer);
    return 0;
}

int get_user_type(const Argument *a)
{
    enum { AT_TERMINAL = 1, PHANTOM = 65 };

    put(a[0], is_job ? PHANTOM : AT_TERMINAL);
    return 0;
}

/* The only user looks after the system, and so is a guru. */
int get_identity(const Argument *a)
{
    enum { POINTER, MOST_GROUPS };
    enum { NAME_WORD = 1, COUNT_WORD = 18, GROUPS_WORD };
    far_t identity = get_long(a[POINTER]);
    bool has_room = get(a[MOST_GROUPS]) > 0;

    put_varying(identity + NAME_WORD, user_name());
    far_put(identity + COUNT_WORD, has_room);
    if (has_room)
        put_varying(identity + GROUPS_WORD, ".GURU");
    return 0;
}
