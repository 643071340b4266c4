/* primitives WHAT COUNT: repeats one of the kernel's operations. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char block[512];

static void fork_and_exec(char *self)
{
    char *arguments[] = {self, "call", "0", NULL};

    if (fork() == 0)
        execv(self, arguments);
    wait(NULL);
}

static void pipe_blocks(int count)
{
    int ends[2];

    pipe(ends);
    if (fork() == 0) {
        close(ends[1]);
        while (read(ends[0], block, sizeof block) > 0)
            continue;
        _exit(0);
    }
    while (count--)
        write(ends[1], block, sizeof block);
    close(ends[1]);
    wait(NULL);
}

int main(int argc, char **argv)
{
    int count = argc == 3 ? atoi(argv[2]) : 0;

    if (strcmp(argv[1], "pipe") == 0) {
        pipe_blocks(count);
    } else if (strcmp(argv[1], "exec") == 0) {
        while (count--)
            fork_and_exec(argv[0]);
    } else {
        while (count--)
            getpid();
    }
    return 0;
}
