/* The special commands, and test. Most leave the value of any command in backquotes as theirs. */
#include <string.h>
#include <sys/stat.h>
#include <sys/times.h>
#include <test.h>
#include <unistd.h>

#include "shell.h"

int do_nothing(char **argv)
{
    (void)argv;
    return substitution_status;
}

static int do_dot(char **argv)
{
    if (!argv[1])
        return substitution_status;
    int fd = open_on_path(argv[1]);
    if (fd < 0)
        fail(argv[1], "not found");
    return run_file(fd);
}

/* Also `continue`. */
static int do_break(char **argv)
{
    int levels = argv[1] && loops.depth > 0 ? parse_number(argv[1]) : 1;
    if (levels == 0)
        levels = 1;
    loops.leaving = levels < loops.depth ? levels : loops.depth;
    loops.resuming = argv[0][0] == 'c';
    return 0;
}

static int do_cd(char **argv)
{
    const char *directory = argv[1] ? argv[1] : home_variable->value;
    if (flags & RESTRICTED)
        fail(argv[0], "restricted");
    if (!directory || chdir(directory) < 0)
        fail(directory, "bad directory");
    return substitution_status;
}

static int do_eval(char **argv)
{
    size_t size = 1;
    for (char **word = argv + 1; *word; word++)
        size += strlen(*word) + 1;
    char *text = allocate_zeroed(size), *end = text;
    while (*++argv) {
        end += strlen(strcpy(end, *argv));
        if (argv[1])
            *end++ = ' ';
    }
    return run_text(text);
}

static int do_newgrp(char **argv)
{
    signals_for_child();
    run_program(argv);
}

int do_exec(char **argv)
{
    return argv[1] ? do_newgrp(argv + 1) : substitution_status;
}

static int do_exit(char **argv)
{
    int status = argv[1] ? parse_number(argv[1]) : last_status;
    if (interactive && !forked && isatty(STDIN_FILENO))
        say_line("type Ctrl-D to leave this shell");
    abandon(status);
}

/* Also `readonly`. */
static int do_export(char **argv)
{
    if (!argv[1])
        list_environment();
    for (char **name = argv + 1; *name; name++) {
        if (argv[0][0] == 'e')
            variable_named(*name)->exported = true;
        else
            variable_named(*name)->readonly = true;
    }
    return 0;
}

static int do_set(char **argv)
{
    char **words = take_flags(argv + 1, NULL);
    if (*words)
        set_arguments(words);
    else if (!argv[1])
        list_variables();
    return substitution_status;
}

static int do_shift(char **argv)
{
    if (argument_count == 0)
        fail(NULL, "cannot shift");
    arguments++;
    argument_count--;
    return do_nothing(argv);
}

static void say_time(time_t ticks)
{
    long seconds = (ticks + HZ / 2) / HZ;
    if (seconds >= 3600) {
        say_number(seconds / 3600);
        say("h");
    }
    say_number(seconds / 60 % 60);
    say("m");
    say_number(seconds % 60);
    say("s");
}

static int do_times(char **argv)
{
    struct tms used;
    times(&used);
    say_time(used.tms_cutime);
    say(" ");
    say_time(used.tms_cstime);
    say_line("");
    return do_nothing(argv);
}

static int do_umask(char **argv)
{
    mode_t mask = 0;
    if (argv[1]) {
        for (const char *digit = argv[1]; *digit >= '0' && *digit <= '7'; digit++)
            mask = mask << 3 | (*digit - '0');
    } else {
        mask = umask(0);
        char octal[] = {'0', '0' + (mask >> 6 & 7), '0' + (mask >> 3 & 7), '0' + (mask & 7), '\0'};
        say_line(octal);
    }
    umask(mask);
    return substitution_status;
}

static int do_wait(char **argv)
{
    return wait_for_background(argv[1] ? parse_number(argv[1]) : 0);
}

int do_test(char **argv)
{
    return check_status(test_command(argv, TEST_PWB));
}

/* Those that loops use most come first. */
static const struct Entry {
    const char *name;
    Builtin run;
} builtins[] = {
    {":", do_nothing},   {"test", do_test},      {"[", do_test},          {"set", do_set},
    {"shift", do_shift}, {"continue", do_break}, {"break", do_break},     {"eval", do_eval},
    {"read", do_read},   {".", do_dot},          {"cd", do_cd},           {"chdir", do_cd},
    {"exec", do_exec},   {"exit", do_exit},      {"export", do_export},   {"newgrp", do_newgrp},
    {"times", do_times}, {"trap", do_trap},      {"readonly", do_export}, {"umask", do_umask},
    {"wait", do_wait},   {NULL, NULL},
};

Builtin find_builtin(const char *name)
{
    for (const struct Entry *entry = builtins; entry->name; entry++) {
        if (*entry->name == *name && strcmp(entry->name, name) == 0)
            return entry->run;
    }
    return NULL;
}
