/* ed [-iIs] [-p prompt] [file]: the main loop, input and errors. */
#include <alloc.h>
#include <ctype.h>
#include <message.h>
#include <options.h>
#include <rescue.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ed.h"

#define OPTION_LETTERS "iIsp:"
enum { INTERACTIVE = 1, NOT_INTERACTIVE = 2, SILENT = 4 };

#define RESERVE_SIZE 2048 /* given up when memory runs out, so that `w` still works */

bool silent, prompting, explaining;
const char *last_error, *cursor, *global_list;

static bool interactive;
static const char *prompt = "*";
static jmp_buf command_level;
static volatile sig_atomic_t interrupted;
static void *reserve;

_Noreturn void quit(void)
{
    exit(last_error != NULL);
}

_Noreturn void fail(const char *reason)
{
    last_error = reason;
    close_file();
    puts("?");
    if (explaining)
        puts(reason);
    if (!interactive)
        quit();
    for (global_list = NULL; buffer_take_flagged() != 0;)
        continue;
    longjmp(command_level, 1);
}

_Noreturn void out_of_memory(void)
{
    free(reserve);
    reserve = NULL;
    fail("out of memory");
}

_Noreturn void temporary_file_failed(void)
{
    fail("the temporary file has failed");
}

static void note_interrupt(int number)
{
    signal(number, note_interrupt);
    interrupted = true;
}

void check_interrupt(void)
{
    if (hung_up) {
        hung_up = false;
        if (buffer_changed && last_line > 0)
            rescue("ed.hup", buffer_rescue, NULL);
        exit(1);
    }
    if (!interrupted)
        return;
    interrupted = false;
    putchar('\n');
    fail("interrupted");
}

bool next_line(void)
{
    static Text line;
    bool found;
    check_interrupt();
    if (global_list) {
        size_t length = strcspn(global_list, "\n");
        found = *global_list != '\0';
        text_clear(&line);
        text_append_bytes(&line, global_list, length);
        global_list += length + found;
    } else {
        fflush(stdout);
        found = text_read_shared_line(&line, STDIN_FILENO);
        check_interrupt();
    }
    cursor = text_string(&line);
    return found;
}

bool accept(int c)
{
    if (*cursor != c)
        return false;
    cursor++;
    return true;
}

void skip_blanks(void)
{
    while (isblank(*cursor))
        cursor++;
}

static void take_arguments(char **words)
{
    Options options;
    int count = take_options(words, OPTION_LETTERS, &options);
    if (count < 0 || count > 1)
        die(1, "usage: ed [-iIs] [-p PROMPT] [FILE]");
    interactive = !(options.given & NOT_INTERACTIVE) &&
                  ((options.given & INTERACTIVE) || isatty(STDIN_FILENO));
    silent = (options.given & SILENT) != 0;
    prompting = options.value != NULL;
    if (prompting)
        prompt = options.value;
    cursor = words[0];
}

int main(int argc, char **argv)
{
    (void)argc;
    take_arguments(argv + 1);
    reserve = malloc(RESERVE_SIZE);
    if (interactive && signal(SIGINT, SIG_IGN) != SIG_IGN)
        signal(SIGINT, note_interrupt);
    treat_as_hangup(SIGHUP);
    if (setjmp(command_level) == 0 && cursor)
        edit_command();
    for (;;) {
        if (prompting)
            fputs(prompt, stdout);
        if (!next_line())
            cursor = "q";
        run_command();
    }
}
