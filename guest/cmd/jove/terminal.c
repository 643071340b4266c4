/* The terminal's modes, its keys, and buffered output to it. */
#include "jove.h"
#include <fdio.h>
#include <message.h>
#include <rescue.h>
#include <sgtty.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SIGNALLED 128

static struct sgttyb usual_modes;
static char output[128];
static size_t output_count;
static int put_back = EOF;

static void flush(void)
{
    if (!hung_up) /* a slow terminal must not delay the rescue */
        write_all(STDOUT_FILENO, output, output_count);
    output_count = 0;
}

void send(const char *bytes, size_t count)
{
    while (count-- != 0) {
        if (output_count == sizeof output)
            flush();
        output[output_count++] = *bytes++;
    }
}

void send_format(const char *format, ...)
{
    char text[32];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    send(text, strlen(text));
}

static void crash(int number)
{
    close_terminal();
    _exit(SIGNALLED + number);
}

void open_terminal(void)
{
    if (gtty(STDIN_FILENO, &usual_modes) < 0 || !isatty(STDOUT_FILENO))
        die(1, "jove: the standard input and output must be a terminal");
    for (int number = 1; number < NSIG; number++) {
        if (number < SIGILL || number > SIGSYS)
            treat_as_hangup(number);
        else if (signal(number, crash) == SIG_IGN)
            signal(number, SIG_IGN);
    }
    struct sgttyb modes = usual_modes;
    modes.sg_flags = (modes.sg_flags | RAW) & ~(ECHO | CRMOD | XTABS);
    ioctl(STDIN_FILENO, TIOCSETN, &modes);
    clear_screen();
}

void close_terminal(void)
{
    flush();
    dprintf(STDOUT_FILENO, "\033[m\033[%dH\033[K\r\n", ROWS);
    ioctl(STDIN_FILENO, TIOCSETN, &usual_modes);
}

void unread_byte(int c)
{
    put_back = c;
}

/* One byte at a time, since what is typed after the last command belongs to the shell. */
int read_byte(void)
{
    char c = put_back;
    flush();
    if (put_back == EOF && (hung_up || read(STDIN_FILENO, &c, 1) != 1))
        rescue_and_exit();
    put_back = EOF;
    return c & 0377;
}

/* What follows `ESC [` or `ESC O`: numbers parted by `;`, then a final character. */
static int read_function_key(void)
{
    static const char finals[] = "ABCDHF";
    static const int numbered[] = {KEY_UNKNOWN, KEY_HOME,      KEY_UNKNOWN, KEY_DELETE, KEY_END,
                                   KEY_PAGE_UP, KEY_PAGE_DOWN, KEY_HOME,    KEY_END};
    unsigned number = 0;
    int c;
    while ((c = read_byte()) >= '0' && c <= '9')
        number = number * 10 + (c - '0');
    while (c >= ' ' && c < '@')
        c = read_byte();
    if (c == '~' && number < sizeof numbered / sizeof *numbered)
        return numbered[number];
    const char *final = c != '\0' ? strchr(finals, c) : NULL;
    return final ? KEY_UP + (final - finals) : KEY_UNKNOWN;
}

int read_key(void)
{
    int c = read_byte();
    if (c != ESCAPE)
        return c;
    while ((c = read_byte()) == ESCAPE)
        continue;
    if (c == '[' || c == 'O')
        return read_function_key();
    return c == CONTROL('G') ? c : META | c;
}
