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

#define CONSOLE ((volatile struct dl11 *)0177560)
#define FURTHER_LINES ((volatile struct dl11 *)0176500)
#define dl11(line) ((line) ? FURTHER_LINES + ((line) - 1) : CONSOLE)

/* trap.s sends the text, a byte at each interrupt, and then calls serial_finished. */
struct transmitter {
    int left;
    const char *next;
    volatile unsigned *buffer_register;
};

struct transmitter transmitters[MAX_LINES];
static char long_texts[PRINTER_LINE + 1][128];
static char short_texts[MAX_LINES - PRINTER_LINE - 1][16];

void serial_finished(struct transmitter *transmitter);

bool serial_present(int line)
{
    return probe(dl11(line));
}

void serial_listen(int line, bool on)
{
    dl11(line)->receiver_status = on ? INTERRUPT_ENABLE : 0;
}

int serial_receive(int line)
{
    volatile struct dl11 *dl = dl11(line);

    if (!(dl->receiver_status & DONE))
        return SERIAL_NOTHING;
    unsigned received = dl->receiver_buffer;
    return received & FRAMING_ERROR ? SERIAL_BREAK : (int)(received & 0377);
}

unsigned serial_send(int line, const char *text, unsigned count)
{
    struct transmitter *transmitter = &transmitters[line];
    volatile struct dl11 *dl = dl11(line);
    bool is_long = line <= PRINTER_LINE;
    char *copy = is_long ? long_texts[line] : short_texts[line - PRINTER_LINE - 1];
    unsigned room = is_long ? sizeof *long_texts : sizeof *short_texts;

    if (count > room)
        count = room;
    transmitter->next = memcpy(copy, text, count);
    transmitter->left = count;
    transmitter->buffer_register = &dl->transmitter_buffer;
    dl->transmitter_status = INTERRUPT_ENABLE;
    return count;
}

void serial_finished(struct transmitter *transmitter)
{
    int line = transmitter - transmitters;

    dl11(line)->transmitter_status = 0;
    tty_sent(line);
}

void console_print(const char *text)
{
    volatile struct dl11 *console = CONSOLE;

    for (;; text++) {
        while (!(console->transmitter_status & DONE))
            continue;
        if (!*text)
            return;
        console->transmitter_buffer = *text;
    }
}
