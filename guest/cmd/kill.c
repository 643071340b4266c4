/* kill [ -signo ] pid ... */
#include <edition.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST 32767

static _Noreturn void usage(void)
{
    quit(1, 2, SIXTH ? "non-numeric arg" : "usage: kill [ -signo ] pid ...");
}

static int number(const char *text)
{
    char *end;
    long value = strtol(text, &end, 10);

    if (*text < '0' || *text > '9' || *end)
        usage();
    return value >= 0 && value < LARGEST ? (int)value : LARGEST; /* no process or signal has it */
}

int main(int argc, char **argv)
{
    int signal_number = SIXTH ? SIGKILL : SIGTERM, status = 0, i = 1;

    if (argc > 1 && argv[1][0] == '-')
        signal_number = number(argv[i++] + 1);
    if (i == argc && !SIXTH)
        usage();
    for (; i < argc; i++) {
        if (kill(number(argv[i]), signal_number) < 0) {
            say(1, "%s: %s", argv[i], SIXTH ? "not found" : strerror(errno));
            status = 1;
        }
    }
    return status;
}
