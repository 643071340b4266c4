/* The table of builtins, and those that run no commands. */
#include <errno.h>
#include <fdio.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "builtins.h"
#include "process_state.h"

#define MANY 32767

Options options;

static const Builtin *current;

_Noreturn void usage(void)
{
    fail("usage", "usage: %s %s", current->name, current->synopsis);
}

long number_parameter(const char *text)
{
    long number;
    if (!parse_number(text, &number))
        fail("usage", "%s: %s is not a number", current->name, text);
    return number;
}

/* The newline takes the terminator's place: a line in one write is not mixed with another's. */
static long print(char *line, bool with_newline)
{
    size_t length = strlen(line);
    line[length] = '\n';
    if (write_all(wind_if_appending(descriptors[1].out), line, length + with_newline))
        return 0;
    if (errno == EPIPE)
        throw(BROKEN_PIPE, 0);
    const char *cause = strerror(errno);
    if (!interrupted)
        dprintf(error_output(), "%s: cannot write: %s\n", current->name, cause);
    return 1;
}

static long do_echo(char **words, int count)
{
    return print(join(words, count, " "), !options.given);
}

static long do_pwd(char **words, int count)
{
    (void)words, (void)count;
    return print(copy_string(string_of("sys.cwd", "/")), true);
}

static long do_cd(char **words, int count)
{
    set_string("sys.cwd", count == 1 ? words[0] : string_of("user.home", "/"));
    return 0;
}

static long do_set(char **words, int count)
{
    set_variable(words[0], words + 1, count - 1);
    return 0;
}

static long do_local(char **words, int count)
{
    set_local(words[0], words + 1, count - 1);
    return 0;
}

static long do_unset(char **words, int count)
{
    for (; count > 0; count--)
        unset_variable(*words++);
    return 0;
}

static long do_true(char **words, int count)
{
    (void)words, (void)count;
    return 0;
}

static long do_false(char **words, int count)
{
    (void)words, (void)count;
    return 1;
}

static long do_read(char **words, int count)
{
    static Text line;
    (void)count;
    bool found = text_read_shared_line(&line, descriptors[0].in);
    char *string = text_string(&line);
    check_stack(); /* an interrupt is not the end of the input */
    set_variable(words[0], &string, found);
    text_free(&line);
    return !found;
}

static bool test_one(const char *question, const char *name)
{
    struct stat status;
    if (strcmp(question, "set") == 0)
        return value_of(name) != NULL;
    bool exists = *name != '\0' && stat(real_path(name), &status) == 0;
    if (strcmp(question, "file") == 0)
        return exists && S_ISREG(status.st_mode);
    if (strcmp(question, "dir") == 0)
        return exists && S_ISDIR(status.st_mode);
    if (strcmp(question, "exists") != 0)
        fail("usage", "test: %s is not a test", question);
    return exists;
}

static bool test_two(const char *left, const char *relation, const char *right)
{
    enum { LESS = 1, EQUAL = 2, GREATER = 4 };
    static const struct {
        const char *name;
        int outcomes;
    } orders[] = {
        {"lt", LESS},    {"eq", EQUAL},           {"le", LESS | EQUAL},
        {"gt", GREATER}, {"ge", GREATER | EQUAL},
    };
    for (size_t i = 0; i < sizeof orders / sizeof *orders; i++) {
        if (strcmp(relation, orders[i].name) == 0) {
            long a = number_parameter(left), b = number_parameter(right);
            return (orders[i].outcomes & (a < b ? LESS : a == b ? EQUAL : GREATER)) != 0;
        }
    }
    bool wants_equal = strcmp(relation, "=") == 0;
    if (!wants_equal && strcmp(relation, "ne") != 0)
        fail("usage", "test: %s is not a comparison", relation);
    return (strcmp(left, right) == 0) == wants_equal;
}

static long do_test(char **words, int count)
{
    return !(count == 2 ? test_one(words[0], words[1]) : test_two(words[0], words[1], words[2]));
}

/* The system stops when its first shell ends. An intent shell takes the signal as `exit 0`. */
static long do_shutdown(char **words, int count)
{
    (void)words, (void)count;
    if (!is_initial_shell) {
        kill(-1, SIGSHUTDOWN);
        sleep(2);
        kill(-1, SIGKILL);
    }
    _exit(0);
}

/* The commonest come first. */
const Builtin builtins[] = {
    {"set", do_set, 1, MANY, "", "VAR [WORD...]"},
    {"test", do_test, 2, 3, "", "[A] OP B"},
    {"if", do_if, 2, MANY, "", "TEST CMD [TEST CMD]... [CMD]"},
    {"echo", do_echo, 0, MANY, "n", "[-n] [WORD...]"},
    {"local", do_local, 1, MANY, "", "VAR [WORD...]"},
    {"case", do_case, 1, MANY, "", "WORD [PATTERN CMD]..."},
    {"return", do_return, 0, 1, "f:", "[-f FUNC] [STATUS]"},
    {"for", do_for, 2, MANY, "", "VAR [WORD...] CMD"},
    {"while", do_while, 2, 2, "", "TEST CMD"},
    {"and", do_and, 1, MANY, "", "CMD..."},
    {"or", do_or, 1, MANY, "", "CMD..."},
    {"not", do_not, 1, 1, "", "CMD"},
    {"true", do_true, 0, 0, "", ""},
    {"false", do_false, 0, 0, "", ""},
    {"catch", do_catch, 4, 4, "", "CMD EXCEPTION-VAR STATUS-VAR CMD"},
    {"throw", do_throw, 1, 2, "", "EXCEPTION [STATUS]"},
    {"read", do_read, 1, 1, "", "VAR"},
    {"eval", do_eval, 0, MANY, "", "[WORD...]"},
    {"break", do_break, 0, 0, "", ""},
    {"continue", do_continue, 0, 0, "", ""},
    {"unset", do_unset, 1, MANY, "", "VAR..."},
    {"sub", do_sub, 1, 1, "b", "[-b] CMD"},
    {"source", do_source, 1, MANY, "", "FILE [WORD...]"},
    {"cd", do_cd, 0, 1, "", "[DIRECTORY]"},
    {"pwd", do_pwd, 0, 0, "", ""},
    {"exit", do_exit, 0, 1, "", "[STATUS]"},
    {"interact", do_interact, 0, 0, "", ""},
    {"shutdown", do_shutdown, 0, 0, "", ""},
    {"shell.catch", do_catch, 4, 4, "", "CMD EXCEPTION-VAR STATUS-VAR CMD"},
    {NULL, NULL, 0, 0, NULL, NULL},
};

const Builtin *find_builtin(const char *name)
{
    for (const Builtin *builtin = builtins; builtin->name; builtin++) {
        if (builtin->name[0] == name[0] && strcmp(builtin->name, name) == 0)
            return builtin;
    }
    return NULL;
}

int prepare_builtin(const Builtin *builtin, char **parameters)
{
    int count = take_options(parameters, builtin->options, &options);
    current = builtin;
    if (count < 0)
        fail("usage", "%s: bad option %s (a -- ends the options)", builtin->name, options.culprit);
    if (count < builtin->least || count > builtin->most)
        usage();
    return count;
}
