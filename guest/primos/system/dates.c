#include "dates.h"

#include <time.h>

#define QUADSECONDS_A_DAY 21600
#define DAYS_1901_TO_1970 25202L

long to_file_date(time_t time)
{
    const struct tm *date = gmtime(&time);
    unsigned day = (unsigned)(date->tm_year % 100) << 9 | (date->tm_mon + 1) << 5 | date->tm_mday;

    return FAR(day, date->tm_hour * 900 + date->tm_min * 15 + date->tm_sec / 4);
}

time_t from_file_date(long date)
{
    unsigned day = date >> 16, year = day >> 9, month = day >> 5 & 017;
    struct tm midnight = {0};

    midnight.tm_mday = day & 037;
    midnight.tm_mon = month >= 1 && month <= 12 ? month - 1 : 0;
    midnight.tm_year = year < 70 ? year + 100 : year;
    return timegm(&midnight) + 4L * (unsigned)date;
}

int count_quadseconds(const Argument *a)
{
    enum { DATE, COUNT };

    put_long(a[COUNT], (from_file_date(get_long(a[DATE])) >> 2) + DAYS_1901_TO_1970 * QUADSECONDS_A_DAY);
    return 0;
}
