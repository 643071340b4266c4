/* The commands that name a file or a shell command: e f r w ! */
#include <errno.h>
#include <message.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ed.h"

static Text remembered;
/* Kept here so that an error can close the one and wait for the other. */
static FILE *file;
static int child;

void close_file(void)
{
    if (file)
        fclose(file);
    file = NULL;
    while (child > 0 && wait(NULL) < 0 && errno == EINTR)
        continue;
    child = 0;
    signal(SIGPIPE, SIG_DFL);
}

static _Noreturn void fail_on(const char *name)
{
    static char reason[100];
    snprintf(reason, sizeof reason, "%s: %s", name, strerror(errno));
    fail(reason);
}

/* If there is a pipe, its end of the same number becomes the shell's descriptor `fd`. */
static void start_shell(const char *command, const int *ends, int fd)
{
    fflush(stdout);
    if ((child = fork()) != 0)
        return;
    if (ends) {
        close(ends[!fd]);
        dup2(ends[fd], fd);
        if (ends[fd] != fd)
            close(ends[fd]);
    }
    execl("/bin/intent", "shell", "-c", command, (char *)NULL);
    complain("ed: cannot run the shell");
    _exit(1);
}

static void open_file(const char *name, bool writing)
{
    const char *mode = writing ? "w" : "r";
    int ends[2];
    if (*name != '!') {
        file = fopen(name, mode);
    } else if (pipe(ends) == 0) {
        start_shell(name + 1, ends, !writing);
        close(ends[!writing]);
        if (child < 0 || !(file = fdopen(ends[writing], mode)))
            close(ends[writing]);
        signal(SIGPIPE, SIG_IGN);
    }
    if (!file)
        fail_on(name);
}

static const char *parse_name(void)
{
    skip_blanks();
    if (*cursor == '\0' && remembered.length == 0)
        fail("there is no file name");
    if (*cursor != '!' && remembered.length == 0)
        text_set(&remembered, cursor);
    return *cursor != '\0' ? cursor : remembered.chars;
}

static void report_count(long count)
{
    close_file();
    if (!silent)
        printf("%ld\n", count);
}

static void read_lines(const char *name, int after)
{
    static Text line;
    long count = 0;
    for (current_line = after; text_read_line(&line, file); count += line.length + !feof(file))
        buffer_insert(current_line, text_string(&line), line.length);
    if (ferror(file))
        fail_on(name);
    report_count(count);
}

void edit_command(void)
{
    static Text name;
    text_set(&name, parse_name());
    text_set(&remembered, name.chars[0] == '!' ? "" : name.chars);
    buffer_clear();
    forget_undo();
    buffer_changed = false;
    open_file(name.chars, false);
    /* If only part can be read, a bare `w` must not cut the file short. */
    text_clear(&remembered);
    read_lines(name.chars, 0);
    if (name.chars[0] != '!')
        text_set(&remembered, name.chars);
    buffer_changed = false;
}

void file_command(void)
{
    const char *name = parse_name();
    if (*name == '!')
        fail("a command is not a file name");
    if (name == cursor)
        text_set(&remembered, name);
    puts(remembered.chars);
}

void read_command(int after)
{
    const char *name = parse_name();
    open_file(name, false);
    begin_change();
    read_lines(name, after);
}

void write_command(const Range *range)
{
    const char *name = parse_name();
    open_file(name, true);
    long count = buffer_write(range->first, range->last, file);
    if (fflush(file) == EOF && *name != '!')
        fail_on(name);
    report_count(count);
    if (*name != '!' && range->first == 1 && range->last == last_line)
        buffer_changed = false;
}

void shell_command(void)
{
    static Text command;
    if (!accept('!'))
        text_clear(&command);
    else if (!command.chars)
        fail("there is no previous command");
    text_append(&command, cursor);
    start_shell(command.chars, NULL, 0);
    if (child < 0)
        fail_on("shell");
    close_file();
    if (!silent)
        puts("!");
}
