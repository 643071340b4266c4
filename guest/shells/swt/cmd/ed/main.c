/* ed [pathname] */
#include "ed.h"
#include <alloc.h>
#include <ctype.h>
#include <rescue.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>

const char *cursor;
const char *last_error = "No error to report";
Text prompt;
static jmp_buf recovery;
static volatile bool interrupted;
static int line_before;

_Noreturn void error(const char *explanation)
{
    last_error = explanation;
    fflush(stdout);
    complain("?");
    if (line_before <= last_line)
        current_line = line_before;
    longjmp(recovery, 1);
}

_Noreturn void out_of_memory(void)
{
    error("There is no memory left");
}

_Noreturn void temporary_file_failed(void)
{
    error("The scratch file cannot be read or written");
}

bool accept(int c)
{
    if (tolower(*cursor) != c)
        return false;
    cursor++;
    return true;
}

void expect_end(void)
{
    if (*cursor != '\0')
        error("There seems to be garbage after your command");
}

static void on_interrupt(int number)
{
    signal(number, on_interrupt);
    interrupted = true;
}

void check_interrupt(void)
{
    if (hung_up) {
        hung_up = false;
        if (buffer_changed)
            rescue_at_home("ed.logout", buffer_rescue, NULL);
        exit(SIGHUP);
    }
    if (interrupted) {
        interrupted = false;
        clearerr(stdin);
        error("You interrupted me");
    }
}

bool read_input(Text *line)
{
    fflush(stdout);
    bool found = text_read_line(line, stdin);
    check_interrupt();
    text_string(line);
    return found;
}

int main(int argc, char **argv)
{
    static Text command;
    if (signal(SIGINT, on_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
    treat_as_hangup(SIGHUP);
    if (setjmp(recovery) == 0 && argc > 1)
        edit_file(argv[1]);
    for (;;) {
        line_before = current_line;
        fputs(text_string(&prompt), stdout);
        if (!read_input(&command))
            return 0;
        cursor = command.chars;
        run_command_line();
    }
}
