/* Serial lines: line 0 is the console's own board, and the others are an AMLC's. */
#include "amlc.h"
#include "context.h"
#include "scheduler.h"
#include "tty.h"

enum { /* the console */
       SEND = 00004,
       RECEIVE = 01004,
       HAS_INPUT = 00704,
       HAS_BREAK = 01704,
       ECHO_OFF = 01004,
       RECEIVE_INTERRUPT_ON = 00204,
       RECEIVE_INTERRUPT_OFF = 00404,
       SEND_INTERRUPT_ON = 00504
};

/* A fast line is ready again sooner than an interrupt could be taken. */
#define TRIES_BEFORE_INTERRUPT 3

static bool listening;
static char text[128];
static char *next, *text_end; /* null while nothing is being sent */

void serial_start(void)
{
    io(0, OCP + ECHO_OFF);
    amlc_start();
}

bool serial_present(int line)
{
    if (amlc_present)
        amlc_start_lines(line);
    return line == 0 || amlc_present;
}

void serial_listen(int line, bool on)
{
    if (line != 0) {
        amlc_listen(line - 1, on);
        return;
    }
    listening = on;
    io(0, OCP + (on ? RECEIVE_INTERRUPT_ON : RECEIVE_INTERRUPT_OFF));
}

int serial_receive(int line)
{
    if (line != 0)
        return amlc_receive(line - 1);
    if (!io_succeeds(0, SKS + HAS_INPUT))
        return SERIAL_NOTHING;
    bool is_break = io_succeeds(0, SKS + HAS_BREAK);
    int c = io(0, INA + RECEIVE) & 0377;
    return is_break ? SERIAL_BREAK : c;
}

unsigned serial_send(int line, const char *from, unsigned count)
{
    if (line != 0)
        return amlc_send(line - 1, from, count);
    if (count > sizeof text)
        count = sizeof text;
    for (next = text_end = text; text_end < text + count;)
        *text_end++ = *from++;
    /* The sending starts when the devices are next served. */
    interrupt_count++;
    attention = true;
    return count;
}

static void send_more(void)
{
    for (int tries = 0; next != text_end; tries++) {
        if (io_succeeds(*next & 0377, OTA + SEND)) {
            next++;
            tries = -1;
        } else if (tries == TRIES_BEFORE_INTERRUPT) {
            io(0, OCP + SEND_INTERRUPT_ON);
            return;
        }
    }
    next = text_end = NULL;
    tty_sent(0);
}

/* This follows every interrupt. p50em's console has none, and is served by the clock's. */
void serial_serve(void)
{
    if (next)
        send_more();
    if (listening && io_succeeds(0, SKS + HAS_INPUT))
        tty_received(0);
    else if (listening)
        io(0, OCP + RECEIVE_INTERRUPT_ON);
    if (amlc_present)
        amlc_serve();
}

void console_print(const char *message)
{
    for (; *message; message++) {
        while (!io_succeeds(*message, OTA + SEND))
            continue;
    }
}
