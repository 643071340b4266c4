#include "phantoms.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../files/files.h"
#include "../files/helpers.h"
#include "../files/names.h"
#include "../terminal/keyboard.h"
#include "../terminal/screen.h"
#include "codes.h"
#include "programs.h"
#include "tokens.h"
#include "users.h"

#define COMMAND_UNIT 6

bool is_phantom;

static int no_keyboard(void)
{
    log_out(0);
}

/* A batch job asks for its output to be printed by running `copyout`, which needs a queue that we have not got. */
static void print_output_if_asked(struct unit *commands)
{
    char line[PATH_SIZE];

    while (read_line(commands, line, sizeof line) == 0) {
        if (strcmp(line, "copyout") == 0) {
            close(STDERR_FILENO);
            open("/dev/lp", O_WRONLY);
            break;
        }
    }
    commands->position = 0;
}

bool phantom_start(const char *path)
{
    static char temporaries[sizeof "/tmp/ph30000"];
    char line[PATH_SIZE], word[PATH_SIZE];
    struct stat status;

    is_phantom = is_job = true;
    user_number++;
    other_keyboard = no_keyboard;
    snprintf(temporaries, sizeof temporaries, "/tmp/ph%d", getpid());
    if (!run_helper("mkdir", temporaries, NULL) || stat(path, &status) < 0 ||
        unit_open(COMMAND_UNIT, path, &status, READING, PLAIN_FILE))
        return false;
    temporary_directory = temporaries;
    print_output_if_asked(units[COMMAND_UNIT]);
    take_commands_from(COMMAND_UNIT);
    while (read_command_line(line, sizeof line)) {
        set_command_line(line);
        if (next_word(word) && strcmp(word, "SWT") == 0)
            return true;
    }
    return false;
}

int start_phantom(const Argument *a)
{
    enum { NAME, LENGTH, UNIT, NUMBER };
    char path[PATH_SIZE];
    struct stat status;
    int code = find_named(&a[NAME], &a[LENGTH], path, &status);

    if (code)
        return code;
    put(a[NUMBER], user_number + 1);
    return run_phantom(path, home_directory) ? 0 : E_NO_PHANTOMS;
}

int submit_job(void)
{
    char file[PATH_SIZE], word[PATH_SIZE], home[PATH_SIZE];
    struct stat status;
    int code = next_word(word) && *word != '-' ? find_tree(word, file, &status) : E_NOT_FOUND;

    if (code == E_NOT_FOUND) {
        say("No jobs are waiting: each is run as soon as it is submitted.\n");
        return 0;
    }
    strcpy(home, home_directory);
    while (!code && next_word(word)) {
        if (strcmp(word, "-HOME") == 0 && next_word(word))
            code = find_tree(word, home, &status);
    }
    return code ? code : run_phantom(file, home) ? 0 : E_NO_PHANTOMS;
}
