/* nohup command [argument ...] */
#include <message.h>
#include <signal.h>
#include <stdio.h>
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
        die(1, "usage: nohup command");
    signal(SIGHUP, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    if (isatty(1))
        divert_output();
    dup2(1, 2);
    nice(5);
    execvp(argv[1], argv + 1);
    perror(argv[1]);
    return 1;
}
