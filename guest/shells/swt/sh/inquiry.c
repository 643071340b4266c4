/* date, day, time, line, login_name, installation and hist. */
#include "internal.h"
#include "session.h"
#include "variables.h"
#include <ctype.h>
#include <time.h>

static struct tm *now(void)
{
    time_t seconds = time(NULL);
    return gmtime(&seconds);
}

void do_date(char **arguments)
{
    const struct tm *t = now();
    (void)arguments;
    text_printf(&output, "%02d/%02d/%02d\n", t->tm_mon + 1, t->tm_mday, t->tm_year % 100);
}

void do_time(char **arguments)
{
    const struct tm *t = now();
    (void)arguments;
    text_printf(&output, "%02d:%02d:%02d\n", t->tm_hour, t->tm_min, t->tm_sec);
}

/* dd, mm/dd or mm/dd/yy. A year of two digits is in the twentieth century. */
static bool read_date(struct tm *date, const char *s)
{
    long fields[3] = {0, 0, 0};
    int count = 0;
    do
        fields[count++] = read_number(&s, 10);
    while (count < 3 && *s == '/' && *++s != '\0');
    long month = count > 1 ? fields[0] : date->tm_mon + 1, day = fields[count > 1];
    long year = count < 3 ? date->tm_year : fields[2] >= 1900 ? fields[2] - 1900 : fields[2];
    if (*s != '\0' || month < 1 || month > 12 || year < 0 || year > 8099)
        return false;
    date->tm_year = year;
    date->tm_mon = month - 1;
    date->tm_mday = day;
    return day >= 1 && day <= days_in_month(date->tm_year, date->tm_mon);
}

static int weekday_of(const struct tm *date)
{
    /* Years start in March here, so that a leap day comes last. */
    int year = date->tm_year + 1900 - (date->tm_mon < 2), month = (date->tm_mon + 10) % 12;
    return (year + year / 4 - year / 100 + year / 400 + (13 * month + 12) / 5 + date->tm_mday) % 7;
}

void do_day(char **arguments)
{
    struct tm *date = now();
    if (arguments[0] && !read_date(date, arguments[0]))
        refuse("Usage: day [ dd | mm/dd | mm/dd/yy ]");
    const char *name = weekday_name(weekday_of(date));
    text_printf(&output, "%c%s\n", toupper(*name), name + 1);
}

void do_line(char **arguments)
{
    (void)arguments;
    print_number(subsystem_pid);
}

void do_login_name(char **arguments)
{
    (void)arguments;
    print_line(login_name());
}

void do_installation(char **arguments)
{
    Channel *file = open_channel("=installation=");
    (void)arguments;
    if (!file)
        refuse("=installation=: can't open");
    channel_read_line(file, &output);
    print_line("");
}

static bool history_is_enabled(void)
{
    if (!history_on)
        remark("history is not enabled");
    return history_on;
}

void do_hist(char **arguments)
{
    const char *action = arguments[0], *file = action && arguments[1] ? arguments[1] : "=histfile=";
    if (!action) {
        for (int number = first_event; history_is_enabled() && history_event(number); number++) {
            text_printf(&output, "%3d: ", number);
            print_line(history_event(number));
        }
    } else if (equal(action, "on") || equal(action, "off")) {
        clear_history();
        history_on = equal(action, "on");
    } else if (equal(action, "save")) {
        if (history_is_enabled() && !save_history(file))
            refuse("can't save command history");
    } else if (equal(action, "restore")) {
        history_on = true;
        if (!restore_history(file))
            refuse("can't restore command history");
    } else {
        refuse("Usage: hist [on | off | save [<file>] | restore [<file>]]");
    }
}
