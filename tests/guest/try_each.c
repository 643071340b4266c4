/* try_each SHELL COUNT: gives the shell case0, case1 and so on, and prints the signal that ended each. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define SECONDS_EACH 2 /* a damaged file may well loop */
#define CANNOT_START SIGILL

/* Everything but this process, which is spared by kill(-1). */
static void end_the_rest(int number)
{
    (void)number;
    kill(-1, SIGKILL);
}

static void start(const char *shell, int number)
{
    char name[20];
    chdir("room"); /* for the files that they make */
    snprintf(name, sizeof name, "../case%d", number);
    for (int descriptor = 0; descriptor < 3; descriptor++) {
        close(descriptor);
        open("/dev/null", O_RDWR);
    }
    execl(shell, "sh", name, "one", "two words", (char *)NULL);
    kill(getpid(), CANNOT_START);
}

int main(int argc, char **argv)
{
    for (int number = 0; argc == 3 && number < atoi(argv[2]); number++) {
        int status, child = fork();
        if (child < 0)
            return 1;
        if (child == 0)
            start(argv[1], number);
        signal(SIGALRM, end_the_rest);
        alarm(SECONDS_EACH);
        while (wait(&status) != child)
            continue;
        alarm(0);
        end_the_rest(0);
        dprintf(1, "%d\n", WTERMSIG(status));
    }
    return 0;
}
