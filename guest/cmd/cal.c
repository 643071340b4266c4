/* cal [month] year
 * England changed from the Julian calendar by following 2 September 1752 with the 14th. */
#include <edition.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REFORM_YEAR 1752
#define REFORM_MONTH 9
#define LAST_JULIAN_DAY 2
#define DAYS_SKIPPED 11

#define WEEKS 6
#define MONTH_WIDTH 23
#define MONTHS_ACROSS 3

static const char heading[] = " S  M Tu  W Th  F  S";
static const char *const month_names[] = {
    NULL,   "January", "February",  "March",   "April",    "May",      "June",
    "July", "August",  "September", "October", "November", "December",
};

static char rows[WEEKS][MONTHS_ACROSS * MONTH_WIDTH];

static bool is_leap(int year)
{
    return year % 4 == 0 && (year <= REFORM_YEAR || year % 100 != 0 || year % 400 == 0);
}

static bool is_reform(int month, int year)
{
    return year == REFORM_YEAR && month == REFORM_MONTH;
}

static int month_length(int month, int year)
{
    static const char days[] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month] + (month == 2 && is_leap(year)) - is_reform(month, year) * DAYS_SKIPPED;
}

/* Sunday is 0. The year 1 began on a Saturday, and a common year is whole weeks and a day. */
static int first_weekday(int month, int year)
{
    int past = year - 1, days = 6 + past + past / 4;
    if (year > REFORM_YEAR)
        days += (past - 1600) / 400 - (past - 1700) / 100 - DAYS_SKIPPED;
    while (--month > 0)
        days += month_length(month, year);
    return days % 7;
}

static void lay_out(int month, int year, int left)
{
    int cell = first_weekday(month, year);
    for (int nth = 1; nth <= month_length(month, year); nth++, cell++) {
        int day = is_reform(month, year) && nth > LAST_JULIAN_DAY ? nth + DAYS_SKIPPED : nth;
        char *place = &rows[cell / 7][left + cell % 7 * 3];
        place[0] = day < 10 ? ' ' : '0' + day / 10;
        place[1] = '0' + day % 10;
    }
}

static void print_months(int first, int count, int year)
{
    memset(rows, ' ', sizeof rows);
    for (int i = 0; i < count; i++) {
        printf("%s%s", heading, i + 1 < count ? "   " : "\n");
        lay_out(first + i, year, i * MONTH_WIDTH);
    }
    for (int week = 0; week < WEEKS; week++) {
        int length = sizeof rows[week];
        while (length > 0 && rows[week][length - 1] == ' ')
            length--;
        printf("%.*s\n", length, rows[week]);
    }
}

static void print_year(int year)
{
    printf("\n\n\n\t\t\t\t%d\n\n", year);
    for (int month = 1; month <= 12; month += MONTHS_ACROSS) {
        const char *const *names = month_names + month;
        printf("\t %.3s\t\t\t%.3s\t\t       %.3s\n", names[0], names[1], names[2]);
        print_months(month, MONTHS_ACROSS, year);
    }
    printf("\n\n\n");
}

static int read_number(const char *word, int largest)
{
    char *end;
    long number = strtol(word, &end, 10);
    if (*end != '\0' || number < 1 || number > largest) {
        puts("Bad argument");
        exit(1);
    }
    return number;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        puts("usage: cal [month] year");
    } else if (argc == 2) {
        print_year(read_number(argv[1], 9999));
    } else {
        int month = read_number(argv[1], 12), year = read_number(argv[2], 9999);
        printf(SEVENTH ? "   %s %d\n" : "      %.3s %d\n", month_names[month], year);
        print_months(month, 1, year);
    }
    return 0;
}
