/* $a to $z, and the `=` command. */
#include <alloc.h>
#include <pattern.h>
#include <script.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <text.h>
#include <unistd.h>
#include <workbench.h>

#define LETTERS 26
#define LONGEST_VALUE 2000 /* no line could use a longer one */

static char *values[LETTERS];

static const char *decimal(int number)
{
    static char digits[sizeof "-32768"];
    snprintf(digits, sizeof digits, "%d", number);
    return digits;
}

const char *variable(int letter)
{
    if (letter == 'r')
        return decimal(last_status);
    return values[letter - 'a'] ? values[letter - 'a'] : "";
}

void set_variable(int letter, const char *value)
{
    char *copy = xstrdup(value);
    free(values[letter - 'a']);
    values[letter - 'a'] = copy;
    if (letter == 'r')
        last_status = atoi(copy);
}

/* That of the login. The console, which a job has too, was tty8. */
static const char *terminal_letter(void)
{
    struct stat status;
    if (fstat(0, &status) < 0 || !S_ISCHR(status.st_mode) || !isatty(0)) {
        if (!isatty(2) || fstat(2, &status) < 0)
            return "8";
    }
    return decimal((status.st_rdev & 7) == 0 ? 8 : status.st_rdev & 7);
}

void set_initial_variables(int argument_count, const char **shell)
{
    Search search;
    read_search(&search);
    *shell = search.shell;
    set_variable('n', decimal(argument_count));
    set_variable('p', search.path);
    set_variable('s', login_directory());
    set_variable('t', terminal_letter());
}

/* At the end of the input $r is 1. */
static void take_line(Text *line, int fd, bool is_private)
{
    char bytes[64];
    int count;
    bool ended = false;
    text_set(line, "");
    while (!ended && (count = read(fd, bytes, is_private ? sizeof bytes : 1)) > 0) {
        for (int i = 0; i < count && !ended; i++) {
            ended = bytes[i] == '\n' || line->length == LONGEST_VALUE;
            if (!ended)
                text_add(line, bytes[i]);
        }
    }
    last_status = !ended;
}

/* False if the named file will not open. */
static bool read_value(Text *line, Node *command, const Stage *stage)
{
    script_settle();
    if (stage->input != NO_PIPE || !command->input) {
        take_line(line, stage->input != NO_PIPE ? stage->input : 0, stage->input != NO_PIPE);
        return true;
    }
    int fd = open_named_input(pattern_unquote(command->input));
    if (fd < 0)
        return false;
    take_line(line, fd, false);
    close(fd);
    return true;
}

/* = letter [value [default]] */
void do_assign(Node *command, const Stage *stage)
{
    static Text line;
    char **words = plain_words(command);
    int letter = words[1] ? words[1][0] : '\0';
    bool is_settable = letter >= 'a' && letter <= 'z' && !(letter == 'p' && is_restricted());
    if (!is_settable || (!words[2] && !read_value(&line, command, stage))) {
        fail("`=' error");
    } else if (!words[2]) {
        set_variable(letter, line.chars);
    } else {
        last_status = words[2][0] == '\0' && words[3];
        set_variable(letter, words[2 + last_status]);
    }
    takes_writers_status = is_settable;
}
