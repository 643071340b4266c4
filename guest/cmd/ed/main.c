/* ed [-] [file]: the main loop, errors and signals. */
#include "ed.h"
#include <alloc.h>
#include <edition.h>
#include <errno.h>
#include <message.h>
#include <rescue.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Given up when memory runs out, so that there is enough to write the buffer. */
#define RESERVE_SIZE 2048

bool verbose = true, warns = !SIXTH, prompting;

static jmp_buf command_level;
static volatile sig_atomic_t interrupted;
static sighandler_t inherited_quit;
static void *reserve;

/* The rest of a script would do harm after an error, so it is skipped. */
_Noreturn void abandon(const char *notice)
{
    puts(notice);
    lseek(0, 0, SEEK_END);
    close_file();
    read_from_list(NULL);
    while (buffer_take_flagged() != 0)
        continue;
    longjmp(command_level, 1);
}

_Noreturn void fail(const char *message)
{
    putchar('?');
    abandon(message);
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

static void note_interrupt(int number)
{
    signal(number, note_interrupt);
    interrupted = true;
}

void check_signals(void)
{
    if (hung_up) {
        hung_up = false;
        if (last_line > 0)
            rescue("ed.hup", buffer_rescue, NULL);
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
    for (int ended; !hung_up && (ended = wait(NULL)) != child && (ended >= 0 || errno == EINTR);)
        continue;
    interrupted = false; /* that was meant for the command */
    if (!PWB || warns)
        puts("!");
}

/* The older editions take any option for `-`. In all, -q is for those who debug the editor. */
static void read_option(const char *word)
{
    bool sizes_buffer = PWB && word[1] == 'b';
    if (SEVENTH && word[1] == 'x')
        die(2, "ed: there is no encryption here");
    if (SEVENTH ? word[1] != '\0' : sizes_buffer)
        return;
    warns = false;
    if (word[0] == '-')
        verbose = word[1] == 'q';
}

static bool next_command(void)
{
    if (PWB && prompting)
        putchar('*');
    return next_line();
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && (argv[i][0] == '-' || (PWB && argv[i][0] == '+')); i++)
        read_option(argv[i]);
    static const char *name;
    name = argv[i];
    reserve = malloc(RESERVE_SIZE);
    inherited_quit = signal(SIGQUIT, SIG_IGN);
    if (signal(SIGINT, SIG_IGN) != SIG_IGN)
        signal(SIGINT, note_interrupt);
    treat_as_hangup(SIGHUP);
    if (setjmp(command_level) == 0 && name)
        edit_file(name);
    while (next_command())
        run_command();
    if (SEVENTH)
        protect_changes('q');
    return 0;
}
