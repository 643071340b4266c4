/* nohup command [argument ...] */
#include <edition.h>
#include <errno.h>
#include <message.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define OUTPUT "nohup.out"

static void divert_output(void)
{
    FILE *output = fopen(OUTPUT, "a");
    if (!output)
        die(1, "%s: cannot create", OUTPUT);
    dprintf(1, "Sending output to '%s'\n", OUTPUT);
    dup2(fileno(output), 1);
    fclose(output);
}

int main(int argc, char **argv)
{
    if (argc < 2)
        quit(SIXTH ? 1 : 2, 1, BY_EDITION("arg count", "usage: nohup command arg ...", "usage: nohup command"));
    signal(SIGHUP, SIG_IGN);
    if (SEVENTH) {
        signal(SIGTERM, SIG_IGN);
        nice(5);
    } else {
        signal(SIGINT, SIG_IGN);
        signal(SIGQUIT, SIG_IGN);
    }
    if (!SIXTH) {
        if (isatty(1))
            divert_output();
        dup2(1, 2);
    }
    execvp(argv[1], argv + 1);
    if (SEVENTH)
        quit(2, 1, "%s: %s", strerror(errno), argv[1]);
    report_not_run(argv[1]);
    return 1;
}
