#include "spool.h"

#include <fcntl.h>
#include <fdio.h>
#include <stdio.h>
#include <unistd.h>

#include "../system/codes.h"
#include "files.h"

#define LINE_SIZE 400

enum { OPTIONS, COPIES };
enum { HAS_COPIES = 020, NUMBERS_LINES = 020000 };
#define HAS_FORTRAN_CONTROL 0100000u

/* In Fortran's form, a line's first character says how the paper moves before it. */
static const char *motion_before(int control, bool is_first)
{
    if (control == '1')
        return is_first ? "" : "\n\f";
    if (control == '+')
        return "\r";
    return control == '0' ? "\n\n" + is_first : "\n" + is_first;
}

static void print_copy(struct unit *unit, int printer, unsigned options)
{
    char line[LINE_SIZE];
    long number = 0;

    unit->position = 0;
    for (; read_line(unit, line, sizeof line) == 0; number++) {
        if (options & HAS_FORTRAN_CONTROL)
            dprintf(printer, "%s%s", motion_before(*line, !number), line + (*line != '\0'));
        else if (options & NUMBERS_LINES)
            dprintf(printer, "%5ld  %s\n", number + 1, line);
        else
            dprintf(printer, "%s\n", line);
    }
    if (number && (options & HAS_FORTRAN_CONTROL))
        write_string(printer, "\n");
}

static void print(struct unit *unit)
{
    int printer = open("/dev/lp", O_WRONLY);

    for (int copy = 0; copy < unit->printing[COPIES] && printer >= 0; copy++)
        print_copy(unit, printer, unit->printing[OPTIONS]);
    close(printer);
    unlink(unit->path);
}

int spool(const Argument *a)
{
    enum { KEY, BANNER, LENGTH, INFORMATION };
    enum { OPENS_FILE = 2, UNIT_WORD = 1, OPTIONS_WORD = 2, COPIES_WORD = 28 };
    far_t information = a[INFORMATION].at;
    int code, number = far_get(information + UNIT_WORD), options = far_get(information + OPTIONS_WORD);
    char path[PATH_SIZE];
    struct stat status;

    if (get(a[KEY]) != OPENS_FILE)
        return E_BAD_KEY;
    if (unit_numbered(number, &code) || code == E_BAD_UNIT)
        return code ? code : E_UNIT_IN_USE;
    snprintf(path, sizeof path, "/tmp/prt%d.%d", getpid(), number);
    if (close(creat(path, 0600)) < 0 || stat(path, &status) < 0)
        return code_of_errno();
    if ((code = unit_open(number, path, &status, READING | WRITING, PLAIN_FILE)) != 0)
        return code;
    units[number]->before_closing = print;
    units[number]->printing[OPTIONS] = options;
    units[number]->printing[COPIES] = options & HAS_COPIES ? far_get(information + COPIES_WORD) : 1;
    return 0;
}
