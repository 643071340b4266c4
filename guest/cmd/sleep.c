/* sleep seconds */
#include <message.h>
#include <unistd.h>

#define LONGEST_NAP 30000
#define MOST_SECONDS 200000000L /* before another digit */

int main(int argc, char **argv)
{
    long seconds = 0;

    if (argc < 2)
        die(1, "arg count");
    for (const char *digit = argv[1]; *digit; digit++) {
        if (*digit < '0' || *digit > '9')
            die(1, "bad character");
        if (seconds > MOST_SECONDS)
            die(1, "sleep: %s is too long", argv[1]);
        seconds = seconds * 10 + (*digit - '0');
    }
    for (; seconds > LONGEST_NAP; seconds -= LONGEST_NAP)
        sleep(LONGEST_NAP);
    sleep((unsigned)seconds);
    return 0;
}
