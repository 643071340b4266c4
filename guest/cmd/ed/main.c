/* ed [-] [file]: the main loop, errors and signals. */
#include "ed.h"
#include <alloc.h>
#include <errno.h>
#include <message.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Given up when memory runs out, so that there is enough to write the buffer. */
#define RESERVE_SIZE 2048

bool verbose = true;

static jmp_buf command_level;
static volatile sig_atomic_t interrupted, hung_up;
static sighandler_t inherited_quit;
static void *reserve;

/* The rest of a script would do harm after an error, so it is skipped. */
_Noreturn void fail(const char *message)
{
    printf("?%s\n", message);
    lseek(0, 0, SEEK_END);
    close_file();
    read_from_list(NULL);
    while (buffer_take_flagged() != 0)
        continue;
    longjmp(command_level, 1);
}

void require(bool condition)
{
    if (!condition)
        fail("");
}

_Noreturn void out_of_memory(void)
{
    free(reserve);
    reserve = NULL;
    fail("MEM?");
}

_Noreturn void temporary_file_failed(void)
{
    fail("TMP");
}

static void note_signal(int number)
{
    signal(number, note_signal);
    if (number == SIGHUP)
        hung_up = true;
    else
        interrupted = true;
}

static void catch_unless_ignored(int number)
{
    if (signal(number, SIG_IGN) != SIG_IGN)
        signal(number, note_signal);
}

void check_signals(void)
{
    if (hung_up) {
        hung_up = false;
        FILE *rescue = last_line > 0 ? fopen("ed.hup", "w") : NULL;
        if (rescue)
            buffer_write(1, last_line, rescue);
        exit(0);
    }
    if (interrupted) {
        interrupted = false;
        putchar('\n');
        fail("");
    }
}

void run_shell(const char *command)
{
    fflush(stdout);
    int child = fork();
    require(child >= 0);
    if (child == 0) {
        signal(SIGQUIT, inherited_quit);
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        complain("ed: cannot run /bin/sh");
        _exit(1);
    }
    for (int ended; (ended = wait(NULL)) != child && (ended >= 0 || errno == EINTR);)
        continue;
    interrupted = false; /* that was meant for the command */
    puts("!");
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-'; i++) {
        if (argv[i][1] != '\0')
            die(2, "usage: ed [-] [file]");
        verbose = false;
    }
    static const char *name;
    name = argv[i];
    reserve = malloc(RESERVE_SIZE);
    inherited_quit = signal(SIGQUIT, SIG_IGN);
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGHUP);
    if (setjmp(command_level) == 0 && name)
        edit_file(name);
    while (next_line())
        run_command();
    protect_changes();
    return 0;
}
