#include "commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../files/directories.h"
#include "../files/files.h"
#include "../files/helpers.h"
#include "../files/names.h"
#include "../loader/libraries.h"
#include "../terminal/job.h"
#include "../terminal/keyboard.h"
#include "../terminal/screen.h"
#include "codes.h"
#include "phantoms.h"
#include "programs.h"
#include "tokens.h"
#include "users.h"

/* A command takes its words with next_word, and returns an error code. */
typedef int Command(void);

static int find_next_word(char *path, struct stat *status)
{
    char word[PATH_SIZE];

    return next_word(word) ? find_tree(word, path, status) : E_BAD_NAME;
}

static int resume_command(void)
{
    char path[PATH_SIZE];
    struct stat status;
    int code = find_next_word(path, &status);

    return code ? code : resume(path, false);
}

static int change_name_command(void)
{
    char path[PATH_SIZE], name[PATH_SIZE];
    struct stat status;
    int code = find_next_word(path, &status);

    return code ? code : next_word(name) ? rename_file(path, name) : E_BAD_NAME;
}

static int delete_command(void)
{
    char path[PATH_SIZE];
    struct stat status;
    int code = find_next_word(path, &status);

    return code ? code : delete_file(path, &status);
}

static int copy_command(void)
{
    char from[PATH_SIZE], to[PATH_SIZE], option[PATH_SIZE];
    struct stat status, target;
    int code = find_next_word(from, &status);

    if (code || ((code = find_next_word(to, &target)) != 0 && code != E_NOT_FOUND))
        return code;
    if (!run_helper("cp", from, to))
        return E_NO_RIGHT;
    while (next_word(option)) {
        if (strcmp(option, "-DELETE") == 0 || strcmp(option, "-DL") == 0)
            return delete_file(from, &status);
    }
    return 0;
}

static int log_out_command(void)
{
    char word[PATH_SIZE];

    if (!next_word(word) || atoi(word) == -user_number)
        log_out(0);
    say("User %s is not logged in.\n", word + (*word == '-'));
    return E_NO_MESSAGE;
}

static int status_command(void)
{
    char topic[PATH_SIZE], tree[PATH_SIZE + sizeof ">MFD"];
    bool is_all = !next_word(topic) || strcmp(topic, "ALL") == 0;
    bool has_users = is_all || strncmp(topic, "US", 2) == 0 || strcmp(topic, "ME") == 0;
    bool has_units = is_all || strncmp(topic, "UN", 2) == 0;

    if (has_users)
        say("User                              No  Line\n%-32s %3d  %s\n", user_name(), user_number,
            is_job ? "phantom" : "0");
    if (has_units)
        say("Unit  Position  Mode  File\n");
    for (int number = 1; has_units && number <= UNIT_COUNT; number++) {
        const struct unit *unit = units[number];
        if (!unit)
            continue;
        to_tree_name(unit->path, tree);
        say("%4d %9ld  %c%c    %s\n", number, unit->position, unit->access & READING ? 'R' : ' ',
            unit->access & WRITING ? 'W' : ' ', tree);
    }
    return has_users || has_units ? 0 : E_BAD_PARAMETER;
}

static int output_command(void)
{
    char option[PATH_SIZE];

    next_word(option);
    if (strcmp(option, "-TTY") != 0 && strcmp(option, "-NTTY") != 0)
        return E_BAD_PARAMETER;
    use_terminal(option[1] == 'T');
    return 0;
}

/* A name may be cut short, down to its capitals. */
static const struct {
    const char *name;
    Command *function;
} commands[] = {
    {"CName", change_name_command},
    {"COMOutput", output_command},
    {"COPY", copy_command},
    {"DELETE", delete_command},
    {"EDB", edit_library},
    {"JOB", submit_job},
    {"LOgout", log_out_command},
    {"Resume", resume_command},
    {"STATus", status_command},
};

static bool is_short_for(const char *word, const char *name)
{
    char whole[NAME_SIZE];

    return strlen(word) >= strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") &&
           strncmp(word, to_capitals(strcpy(whole, name)), strlen(word)) == 0;
}

static bool is_lost(const char *word)
{
    static const char *const lost[] = {"BIND", "CDML",   "COBOL", "CSUBS", "DBG", "F77",    "FDML", "FSUBS",
                                       "FTN",  "PASCAL", "PL1G",  "PLP",   "PMA", "SCHEMA", "SPL",  "VPSD"};

    for (size_t i = 0; i < sizeof lost / sizeof *lost; i++) {
        if (strcmp(word, lost[i]) == 0)
            return true;
    }
    return false;
}

static int hand_to_shell(const char *line)
{
    job_flush();
    keyboard_give_back();
    bool done = run_shell(line, home_directory);
    keyboard_take();
    return done ? 0 : E_NO_MESSAGE;
}

static int run(const char *word, const char *line)
{
    char path[PATH_SIZE], name[NAME_SIZE];
    struct stat status;

    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (is_short_for(word, commands[i].name))
            return commands[i].function();
    }
    snprintf(name, sizeof name, "%s.SAVE", word);
    if (find_in(strcpy(path, "/swt/cmdnc0"), name, &status) == 0) {
        make_default_libraries();
        return resume(path, false);
    }
    if (!is_lost(word))
        return hand_to_shell(line);
    say("primos: %s was a program of Prime's, and is not in the dump\n", word);
    return E_NO_MESSAGE;
}

bool obey(const char *line)
{
    char word[PATH_SIZE];

    set_command_line(line);
    int code = next_word(word) ? run(word, line) : 0;
    if (code && code != E_NO_MESSAGE)
        say("%s. (%s)\n", code_text(code), line);
    return !code;
}

int obey_line(const Argument *a)
{
    enum { LINE, CODE, STATUS };
    char line[PATH_SIZE];

    put(a[STATUS], !obey(get_varying(a[LINE].at, line, sizeof line)));
    return 0;
}

int new_command_level(const Argument *a)
{
    char line[PATH_SIZE], word[PATH_SIZE];
    bool is_well = true;

    (void)a;
    say("START goes on, and REENTER goes back to the shell.\n");
    while (say(is_well ? "OK, " : "ER! "), read_command_line(line, sizeof line)) {
        set_command_line(line);
        next_word(word);
        if (is_short_for(word, "Start"))
            return 0;
        if (strcmp(word, "REN") == 0 || strcmp(word, "REENTER") == 0)
            break;
        is_well = obey(line);
    }
    offer_condition_here("REENTER$");
    end_command(true);
}
