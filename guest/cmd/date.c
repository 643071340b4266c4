/* date [-u] [[[[yy]mm]dd]hhmm[.ss]]
 * Before the Seventh Edition the year comes last, and PWB has date +format. */
#include <edition.h>
#include <message.h>
#include <string.h>
#include <text.h>
#include <time.h>
#include <unistd.h>

#define DIGITS "0123456789"
#define PREFIX (SEVENTH ? "date: " : "")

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
    bool afternoon = !SEVENTH && strcmp(end, "p") == 0;
    if (length < 4 || length > 10 || length % 2 != 0 || !read_seconds(end + afternoon, date))
        return false;
    if (length == 10) {
        if (!SEVENTH)
            end -= 2;
        int year = two_digits(SEVENTH ? text : end);
        date->tm_year = year < 70 ? year + 100 : year;
    }
    date->tm_min = two_digits(end - 2);
    date->tm_hour = two_digits(end - 4) + (afternoon ? 12 : 0);
    if (length >= 6)
        date->tm_mday = two_digits(end - 6);
    if (length >= 8)
        date->tm_mon = two_digits(end - 8) - 1;
    return date->tm_min < 60 && date->tm_hour < 24 && date->tm_mon >= 0 && date->tm_mon < 12 &&
           date->tm_mday >= 1 && date->tm_mday <= days_in_month(date->tm_year, date->tm_mon);
}

static void add_field(Text *text, int letter, const struct tm *date)
{
    static const char two_digit_letters[] = "ymdHMS";
    int numbers[] = {date->tm_year % 100, date->tm_mon + 1, date->tm_mday,
                     date->tm_hour,       date->tm_min,     date->tm_sec};
    const char *place = letter != '\0' ? strchr(two_digit_letters, letter) : NULL;
    if (place)
        text_printf(text, "%02d", numbers[place - two_digit_letters]);
    else if (letter == 'D')
        text_printf(text, "%02d/%02d/%02d", numbers[1], numbers[2], numbers[0]);
    else if (letter == 'T')
        text_printf(text, "%02d:%02d:%02d", date->tm_hour, date->tm_min, date->tm_sec);
    else if (letter == 'r')
        text_printf(text, "%02d:%02d:%02d %cM", (date->tm_hour + 11) % 12 + 1, date->tm_min, date->tm_sec,
                    date->tm_hour < 12 ? 'A' : 'P');
    else if (letter == 'j')
        text_printf(text, "%03d", date->tm_yday + 1);
    else if (letter == 'w')
        text_printf(text, "%d", date->tm_wday);
    else if (letter == 'a' || letter == 'h')
        text_append_bytes(text, asctime(date) + (letter == 'a' ? 0 : strlen("Sun ")), 3);
    else if (letter == 'n' || letter == 't' || letter == '%')
        text_add(text, letter == 'n' ? '\n' : letter == 't' ? '\t' : '%');
    else
        die(1, "date: invalid option");
}

static void print_formatted(const char *format, const struct tm *date)
{
    Text text = {0};
    for (; *format != '\0'; format++) {
        if (*format == '%')
            add_field(&text, *++format, date);
        else
            text_add(&text, *format);
    }
    puts(text_string(&text));
}

int main(int argc, char **argv)
{
    int status = 0;
    time_t now = time(NULL);
    struct tm *date = gmtime(&now);
    const char *word = argc > 1 ? argv[1] : NULL;
    if (SEVENTH && word && strcmp(word, "-u") == 0) /* the only zone there is */
        word = argv[2];
    if (PWB && word && *word == '+') {
        print_formatted(word + 1, date);
        return 0;
    }
    if (PWB && word && *word == '-')
        die(1, "date: no TOY clock");
    if (word) {
        if (!read_date(word, date))
            quit(1, 1, "%sbad conversion", PREFIX);
        now = timegm(date);
        if (stime(&now) < 0) {
            printf("%sno permission\n", PREFIX);
            status = 1;
        }
    }
    const char *text = ctime(&now);
    printf("%.20sGMT %s", text, text + 20);
    return status;
}
