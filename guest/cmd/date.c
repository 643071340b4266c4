/* date [[[[yy]mm]dd]hhmm[.ss]] */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define DIGITS "0123456789"

static int two_digits(const char *s)
{
    return (s[0] - '0') * 10 + (s[1] - '0');
}

static bool read_seconds(const char *text, struct tm *date)
{
    date->tm_sec = 0;
    if (*text == '\0')
        return true;
    if (*text++ != '.' || strspn(text, DIGITS) != 2 || text[2] != '\0')
        return false;
    date->tm_sec = two_digits(text);
    return date->tm_sec < 60;
}

/* Fields that the text leaves out keep their values. */
static bool read_date(const char *text, struct tm *date)
{
    int length = strspn(text, DIGITS);
    const char *end = text + length;
    if (length < 4 || length > 10 || length % 2 != 0 || !read_seconds(end, date))
        return false;
    date->tm_min = two_digits(end - 2);
    date->tm_hour = two_digits(end - 4);
    if (length >= 6)
        date->tm_mday = two_digits(end - 6);
    if (length >= 8)
        date->tm_mon = two_digits(end - 8) - 1;
    if (length == 10)
        date->tm_year = two_digits(text) + (two_digits(text) < 70 ? 100 : 0);
    return date->tm_min < 60 && date->tm_hour < 24 && date->tm_mon >= 0 && date->tm_mon < 12 &&
           date->tm_mday >= 1 && date->tm_mday <= days_in_month(date->tm_year, date->tm_mon);
}

int main(int argc, char **argv)
{
    int status = 0;
    time_t now = time(NULL);
    if (argc > 1) {
        struct tm *date = gmtime(&now);
        if (!read_date(argv[1], date)) {
            puts("date: bad conversion");
            return 1;
        }
        time_t wanted = timegm(date);
        if (stime(&wanted) < 0) {
            puts("date: no permission");
            status = 1;
        }
        now = time(NULL);
    }
    const char *text = ctime(&now);
    printf("%.20sGMT %s", text, text + 20);
    return status;
}
