/* ps [pid...] */
#include <message.h>
#include <processes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_named(int pid, char **numbers)
{
    while (*numbers && atol(*numbers) != pid)
        numbers++;
    return *numbers != NULL;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '\0' || argv[i][strspn(argv[i], "0123456789")] != '\0')
            die(1, "ps: %s is not a process number", argv[i]);
    }
    int listing = open_processes();
    if (listing < 0)
        die(1, "ps: cannot open /dev/ps");
    puts("PID      STATE  COMMAND");
    bool found = false;
    for (Process process; next_process(listing, &process);) {
        if (argc == 1 || is_named(process.pid, argv + 1)) {
            printf("%4d     %c      %s\n", process.pid, process.state, process.command);
            found = true;
        }
    }
    return !found;
}
