#include "amlc.h"

#include <string.h>

#include "context.h"
#include "tty.h"

enum {
    CONFIGURE_LINE = 00154,
    CONTROL_LINE = 00254,
    IDENTITY = 01154,
    INPUT_CHANNEL = 01454,
    QUEUE_BASE = 01554,
    VECTOR = 01654,
    INTERRUPTS_ON = 01554
};
enum { RECEIVING = 01, TRANSMITTING = 010, TICKING = 040 }; /* a line's control */
#define FASTEST (4 << 6)
#define MEMORY_CHANNEL 04000
#define IS_CHARACTER 01000

#define LINES (MAX_LINES - 1)
#define FIRST_LINES PRINTER_LINE /* which have long queues, and are always started */
#define LONG_QUEUE 256
#define SHORT_QUEUE 64
#define MOST_HELD 4

/* The board finds these by their physical addresses, at the places that start.s keeps for them. */
struct queue {
    unsigned top, bottom, segment, mask;
};
struct range {
    unsigned next, last;
};
#define QUEUES ((volatile struct queue *)01100)
#define INPUT_RANGES ((volatile struct range *)01200)
#define QUEUE_BUFFERS 02000

_Static_assert(LINES <= 16 && FIRST_LINES <= 4, "start.s has room for no more");

bool amlc_present;

static unsigned controls[LINES];
/* Two buffers of one word, which the board fills by turns, so that each character interrupts. */
static volatile unsigned input[2];
static int input_turn;
static int lines_started;

/* All lines share those buffers, so what one has no room for yet must wait elsewhere. */
static struct held {
    int count;
    int characters[MOST_HELD];
} held[LINES];
static int held_in_all;

static void control(int line, unsigned bit, bool on)
{
    controls[line] = on ? controls[line] | bit : controls[line] & ~bit;
    io(line << 12 | controls[line], OTA + CONTROL_LINE);
}

static void offer_buffer(int turn)
{
    INPUT_RANGES[turn].last = (size_t)&input[turn];
    INPUT_RANGES[turn].next = (size_t)&input[turn];
}

/* A queue starts at a multiple of its size. */
static unsigned queue_start(int line)
{
    static char short_queues[(LINES - FIRST_LINES + 1) * SHORT_QUEUE];

    if (line < FIRST_LINES)
        return QUEUE_BUFFERS + line * LONG_QUEUE;
    return ((size_t)short_queues | (SHORT_QUEUE - 1)) + 1 + (line - FIRST_LINES) * SHORT_QUEUE;
}

void amlc_start_lines(int count)
{
    for (; lines_started < count; lines_started++) {
        int line = lines_started;
        QUEUES[line].top = QUEUES[line].bottom = queue_start(line);
        QUEUES[line].mask = (line < FIRST_LINES ? LONG_QUEUE : SHORT_QUEUE) - 1;
        io(line << 12 | FASTEST, OTA + CONFIGURE_LINE);
        control(line, TRANSMITTING, true);
    }
}

void amlc_start(void)
{
    amlc_present = io_succeeds(0, INA + IDENTITY);
    if (!amlc_present)
        return;
    offer_buffer(0);
    offer_buffer(1);
    io(MEMORY_CHANNEL + (size_t)INPUT_RANGES, OTA + INPUT_CHANNEL);
    io((size_t)QUEUES, OTA + QUEUE_BASE);
    io((size_t)amlc_interrupt, OTA + VECTOR);
    amlc_start_lines(FIRST_LINES);
    io(0, OCP + INTERRUPTS_ON);
}

void amlc_listen(int line, bool on)
{
    control(line, RECEIVING, on);
}

/* The line whose input is next, or -1. */
static int arrival(void)
{
    return INPUT_RANGES[input_turn].next > INPUT_RANGES[input_turn].last ? (int)(input[input_turn] >> 12) : -1;
}

static int take_arrival(void)
{
    unsigned word = input[input_turn];
    offer_buffer(input_turn);
    input_turn ^= 1;
    return word & IS_CHARACTER ? (int)(word & 0377) : SERIAL_BREAK;
}

static bool hold_arrival(struct held *waiting)
{
    if (waiting->count == MOST_HELD)
        return false;
    waiting->characters[waiting->count++] = take_arrival();
    held_in_all++;
    return true;
}

int amlc_receive(int line)
{
    struct held *waiting = &held[line];

    if (!waiting->count)
        return arrival() == line ? take_arrival() : SERIAL_NOTHING;
    int c = waiting->characters[0];
    waiting->count--;
    held_in_all--;
    for (int i = 0; i < waiting->count; i++)
        waiting->characters[i] = waiting->characters[i + 1];
    return c;
}

/* No interrupt marks an empty queue, so the line is told to interrupt at every character time. */
unsigned amlc_send(int line, const char *text, unsigned count)
{
    unsigned start = queue_start(line);

    if (count > QUEUES[line].mask)
        count = QUEUES[line].mask;
    control(line, TRANSMITTING, false);
    memcpy((char *)(size_t)start, text, count);
    QUEUES[line].top = start;
    QUEUES[line].bottom = start + count;
    control(line, TRANSMITTING | TICKING, true);
    return count;
}

void amlc_serve(void)
{
    int line;

    while ((line = arrival()) >= 0) {
        tty_received(line + 1);
        if (arrival() == line && !hold_arrival(&held[line]))
            break;
    }
    for (line = 0; held_in_all && line < lines_started; line++) {
        if (held[line].count && (controls[line] & RECEIVING))
            tty_received(line + 1);
    }
    for (line = 0; line < lines_started; line++) {
        if ((controls[line] & TICKING) && QUEUES[line].top == QUEUES[line].bottom) {
            control(line, TICKING, false);
            tty_sent(line + 1);
        }
    }
}
