/* What Georgia Tech's binaries of 1984 need of PRIMOS. docs/swt84.md describes it.
 *
 *   primos                the Subsystem, at the terminal
 *   primos FILE ARG ...   one of its command files, as a job
 *   primos -c COMMAND     one PRIMOS command, without the Subsystem */
#include <message.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "faults.h"
#include "files/helpers.h"
#include "files/names.h"
#include "files/text.h"
#include "system/codes.h"
#include "system/commands.h"
#include "system/programs.h"
#include "system/tokens.h"
#include "terminal/job.h"
#include "terminal/keyboard.h"
#include "terminal/screen.h"

#define CANNOT_START 125
#define SEARCH_RULE "_search_rule\n^int,^var,&,=lbin=/&,=bin=/&\n"

static const struct {
    const char *path;
    unsigned segment;
} shared_images[] = {
    {"/swt/system/sw2035", 02035},
    {"/swt/system/sh2030", 02030},
    {"/swt/system/st2030", 02030},
    {"/swt/system/se2031", 02031},
};

static void check(int code, const char *path)
{
    if (!code)
        return;
    is_muted = false;
    if (code != E_NO_MESSAGE)
        say("primos: %s: %s\n", path, code_text(code));
    log_out(code == E_NO_MESSAGE ? 1 : CANNOT_START);
}

/* The Subsystem kills a line with Delete, which is what today's Backspace key sends. So a new user gets Ctrl-U. */
static const char *make_variables_directory(bool is_kept)
{
    static char directory[PATH_SIZE] = "/tmp";
    char file[PATH_SIZE + NAME_MAX];
    const char *home = getenv("HOME");

    if (is_kept && home) {
        snprintf(directory, sizeof directory, "%s/.swt84", home);
        if (access(directory, W_OK) < 0 && !run_helper("mkdir", directory, NULL)) {
            complain("primos: cannot make %s, so your variables will not be kept", directory);
            strcpy(directory, "/tmp");
        }
    }
    snprintf(file, sizeof file, "%s/.vars", directory);
    if (access(file, F_OK) < 0)
        make_text_file(file, is_kept ? SEARCH_RULE "_kill\n<nak>\n" : SEARCH_RULE);
    return directory;
}

static void run_subsystem(void)
{
    struct save_header header;

    for (size_t i = 0; i < sizeof shared_images / sizeof *shared_images; i++)
        check(load_program(shared_images[i].path, shared_images[i].segment, &header), shared_images[i].path);
    set_command_line("<ETC>SITE84>TEMPLATE");
    check(resume("/swt/system/initswt", true), "/swt/system/initswt");
    check(resume("/swt/cmdnc0/swt", true), "/swt/cmdnc0/swt");
}

int main(int argc, char **argv)
{
    bool is_bare = argc == 3 && strcmp(argv[1], "-c") == 0;

    names_start(is_bare ? "/tmp" : make_variables_directory(argc == 1));
    if (is_bare && !isatty(STDIN_FILENO))
        job_start_bare();
    else if (!is_bare && argc > 1)
        job_start(argv + 1);
    faults_start();
    if (!is_job)
        keyboard_take();
    if (is_bare)
        log_out(!obey(argv[2]));
    run_subsystem();
    log_out(0);
}
