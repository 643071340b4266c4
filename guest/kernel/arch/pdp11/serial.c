/* DL11 serial lines. */
#include <string.h>

#include "context.h"
#include "tty.h"

struct dl11 {
    unsigned receiver_status, receiver_buffer, transmitter_status, transmitter_buffer;
};

#define INTERRUPT_ENABLE 0100
#define DONE 0200
#define FRAMING_ERROR 020000 /* which is how a BREAK arrives */

static volatile struct dl11 *const lines[MAX_LINES] = {
    (struct dl11 *)0177560, (struct dl11 *)0176500, (struct dl11 *)0176510, (struct dl11 *)0176520,
    (struct dl11 *)0176530};

/* trap.s sends the text, a byte at each interrupt, and then calls serial_finished. */
struct transmitter {
    int left;
    const char *next;
    volatile unsigned *buffer_register;
    char text[128];
};

struct transmitter transmitters[MAX_LINES];

void serial_finished(struct transmitter *transmitter);

bool serial_present(int line)
{
    return probe(lines[line]);
}

void serial_listen(int line, bool on)
{
    lines[line]->receiver_status = on ? INTERRUPT_ENABLE : 0;
}

int serial_receive(int line)
{
    volatile struct dl11 *dl = lines[line];

    if (!(dl->receiver_status & DONE))
        return SERIAL_NOTHING;
    unsigned received = dl->receiver_buffer;
    return received & FRAMING_ERROR ? SERIAL_BREAK : (int)(received & 0377);
}

unsigned serial_send(int line, const char *text, unsigned count)
{
    struct transmitter *transmitter = &transmitters[line];

    if (count > sizeof transmitter->text)
        count = sizeof transmitter->text;
    transmitter->next = memcpy(transmitter->text, text, count);
    transmitter->left = count;
    transmitter->buffer_register = &lines[line]->transmitter_buffer;
    lines[line]->transmitter_status = INTERRUPT_ENABLE;
    return count;
}

void serial_finished(struct transmitter *transmitter)
{
    int line = transmitter - transmitters;

    lines[line]->transmitter_status = 0;
    tty_sent(line);
}

void console_print(const char *text)
{
    volatile struct dl11 *console = lines[0];

    for (;; text++) {
        while (!(console->transmitter_status & DONE))
            continue;
        if (!*text)
            return;
        console->transmitter_buffer = *text;
    }
}
