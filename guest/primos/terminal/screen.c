#include "screen.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "../files/names.h"
#include "../files/text.h"
#include "../system/codes.h"

#define BUFFER_SIZE 256

bool is_job, is_muted;
void (*before_showing)(void);

static char buffer[BUFFER_SIZE], *buffer_end = buffer;

/* The file in which COMO$$ has the terminal's output kept. */
static struct {
    int fd;
    bool is_on, is_odd, replaces_terminal;
} log = {-1, false, false, false};

static unsigned without_returns(char *text, unsigned count)
{
    char *to = text;

    for (const char *from = text, *end = text + count; from < end; from++) {
        if (*from != '\r' || (from + 1 < end && from[1] != '\n'))
            *to++ = *from;
    }
    return to - text;
}

void screen_flush(void)
{
    unsigned count = buffer_end - buffer;

    buffer_end = buffer;
    if (!count || is_muted)
        return;
    if (before_showing)
        before_showing();
    if (is_job)
        count = without_returns(buffer, count);
    if (!log.replaces_terminal)
        write(STDERR_FILENO, buffer, count); /* what Ctrl-P cuts short is not wanted */
    if (log.is_on)
        write_encoded(log.fd, &log.is_odd, buffer, without_returns(buffer, count));
}

void show(int c)
{
    if (buffer_end == buffer + BUFFER_SIZE)
        screen_flush();
    *buffer_end++ = c;
}

static void show_newline(void)
{
    show('\r');
    show('\n');
    screen_flush();
}

void say(const char *format, ...)
{
    char text[PATH_SIZE + 100];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *c = text; *c; c++) {
        if (*c == '\n')
            show_newline();
        else
            show(*c);
    }
    screen_flush();
}

enum { TEXT, COUNT };

/* NULs are padding for slow terminals, and are left out. */
static void show_text(const Argument *a)
{
    far_t from = a[TEXT].at;

    for (int left = get(a[COUNT]), span; left > 0; left -= span, from += span / 2) {
        span = left < BUFFER_SIZE ? left : BUFFER_SIZE;
        if (span >= buffer + BUFFER_SIZE - buffer_end)
            screen_flush();
        char *to = buffer_end;
        far_unpack(from, to, (span + 1) >> 1);
        for (const char *c = to, *end = to + span; c < end; c++) {
            if ((*to = *c & (TOP_BIT - 1)) != 0)
                to++;
        }
        buffer_end = to;
    }
}

int write_text(const Argument *a)
{
    show_text(a);
    screen_flush();
    return 0;
}

int write_newline(const Argument *a)
{
    (void)a;
    show_newline();
    return 0;
}

int write_line(const Argument *a)
{
    show_text(a);
    return write_newline(a);
}

int write_byte(const Argument *a)
{
    int c = get(a[TEXT]) & (TOP_BIT - 1);

    if (c)
        show(c);
    return 0;
}

int write_character(const Argument *a)
{
    return (get(a[TEXT]) & (TOP_BIT - 1)) == '\n' ? write_newline(a) : write_byte(a);
}

void use_terminal(bool is_used)
{
    screen_flush();
    log.replaces_terminal = !is_used;
}

static int open_log(const char *path, bool appends)
{
    int fd = appends ? open(path, O_WRONLY) : -1;

    if (fd < 0 && (fd = creat(path, 0666)) < 0)
        return code_of_errno();
    close(log.fd);
    log.fd = fd;
    log.is_odd = lseek(fd, 0, SEEK_END) & 1;
    return 0;
}

int control_log(const Argument *a)
{
    enum { KEY, NAME, LENGTH };
    enum { TERMINAL_OFF = 1, TERMINAL_ON = 2, LOG_OFF = 010, LOG_ON = 020, APPENDS_OR_CLOSES = 040 };
    char path[PATH_SIZE];
    struct stat status;
    int key = get(a[KEY]);

    screen_flush();
    if (key & LOG_ON) {
        int code = find_named(&a[NAME], &a[LENGTH], path, &status);
        if (code == 0 || code == E_NOT_FOUND)
            code = open_log(path, key & APPENDS_OR_CLOSES);
        if (code && (code != E_BAD_NAME || log.fd < 0)) /* a blank name means the same file */
            return code;
    }
    if ((key & LOG_OFF) && (key & APPENDS_OR_CLOSES)) {
        close(log.fd);
        log.fd = -1;
    }
    if (key & (LOG_ON | LOG_OFF))
        log.is_on = (key & LOG_ON) != 0;
    if (key & (TERMINAL_ON | TERMINAL_OFF))
        use_terminal(key & TERMINAL_ON);
    return 0;
}
