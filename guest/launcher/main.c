/* The first process of an original Unix under `--system`, in the place of its `init`.
 * docs/systems.md describes the request that it reads. */
#include <string.h>

#include "kernel.h"
#include "shell.h"

#define OWN_FILE "/etc/run"
#define REQUEST_FILE "/etc/request"
#define REQUEST_SIZE 6000 /* more than any of these kernels lets a program have in arguments */

enum field { KIND, EDITION, USER, HOME, CONSOLE, DIRECTORY, PROGRAM, FIRST_ARGUMENT };

static char text[REQUEST_SIZE + 1];
static char *fields[REQUEST_SIZE + 1];

static void read_request(void)
{
    int fd = open_file(REQUEST_FILE, READING), size = read_file(fd, text, REQUEST_SIZE);
    char **field = fields;

    close_file(fd);
    for (char *string = text; string < text + size; string += strlen(string) + 1)
        *field++ = string;
}

int main(void)
{
    struct request request;

    read_request();
    /* What runs from here on should find the system's files as its makers left them. */
    remove_file(REQUEST_FILE);
    remove_file(OWN_FILE);
    edition = *fields[EDITION];
    request.user = fields[USER];
    request.home = fields[HOME];
    request.program = fields[PROGRAM];
    request.console = fields[CONSOLE];
    request.directory = fields[DIRECTORY];
    request.arguments = fields + FIRST_ARGUMENT;
    if (strcmp(fields[KIND], "job") == 0)
        run_job(&request);
    run_login(&request);
}
