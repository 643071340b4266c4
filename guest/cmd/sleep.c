/* sleep seconds */
#include <edition.h>
#include <message.h>
#include <unistd.h>

#define STATUS_MISUSED (SEVENTH ? 0 : 1)
#define LONGEST_NAP 30000
#define MOST_SECONDS 200000000L /* before another digit */

int main(int argc, char **argv)
{
    long seconds = 0;

    if (argc < 2)
        quit(PWB ? 2 : 1, STATUS_MISUSED, PWB ? "Usage: sleep seconds" : "arg count");
    for (const char *digit = argv[1]; *digit; digit++) {
        if (*digit < '0' || *digit > '9')
            quit(1, STATUS_MISUSED, PWB ? "non-numeric argument" : "bad character");
        if (seconds > MOST_SECONDS)
            die(1, "sleep: %s is too long", argv[1]);
        seconds = seconds * 10 + (*digit - '0');
    }
    for (; seconds > LONGEST_NAP; seconds -= LONGEST_NAP)
        sleep(LONGEST_NAP);
    sleep((unsigned)seconds);
    return 0;
}
