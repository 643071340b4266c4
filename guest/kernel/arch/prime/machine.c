/* Starting the machine, and what a system call, a fault and an interrupt lead to. */
#include <signal.h>
#include <string.h>

#include "calls.h"
#include "context.h"
#include "error.h"
#include "page.h"
#include "signals.h"

/* The clock and panel. */
enum { CLOCK_INTERVAL = 0220, CLOCK_CONTROL = 0720, CLOCK_VECTOR = 01320, CLOCK_ON = 01520 };
#define INTERVAL_CLOCK_RUNS 4
#define SIXTIETH (-5208) /* counts of 3.2 microseconds */

/* The machine has its full 8 MB: under process exchange, probing for less would stop p50em. */
#define FIRST_PAGE 32
#define KERNEL_DATA_SIZE 0100000u

/* Places in the hardware's table of faults. */
enum { PAGE_FAULT = 010, ILLEGAL_INSTRUCTION = 040, ARITHMETIC_FAULT = 050 };

extern char end[]; /* of the bss */

/* These are called from start.s and entry.s. */
void machine_start(void);
void machine_call(void);
void machine_fault(struct frame *frame);
void machine_attend(void);

static unsigned interrupts_served;

void machine_start(void)
{
    if ((size_t)end > KERNEL_DATA_SIZE)
        panic("its tables outgrow its data space");
    memset(CONTEXT, 0, sizeof *CONTEXT);
    CONTEXT->stack_top = STACK_START;
    mapping_start();
    mapping_select(0);
    for (page_t page = FIRST_PAGE + MAX_PAGES; page > FIRST_PAGE;)
        page_free(--page);
    serial_start();
    io((size_t)clock_interrupt, OTA + CLOCK_VECTOR);
    io(INTERVAL_CLOCK_RUNS, OTA + CLOCK_CONTROL);
    io(SIXTIETH, OTA + CLOCK_INTERVAL);
    io(0, OCP + CLOCK_ON);
    kernel_start(0);
    FRAME->error_plus_one = 1;
}

page_t page_relink(page_t page, page_t next)
{
    static page_t links[MAX_PAGES];
    page_t last = links[page - FIRST_PAGE];

    links[page - FIRST_PAGE] = next;
    return last;
}

void machine_call(void)
{
    unsigned number = FRAME->number;

    call_error = FRAME->second_result = 0;
    FRAME->result = (number < SYS_COUNT ? system_calls[number] : sys_unknown)(FRAME->arguments);
    FRAME->error_plus_one = 1;
    if (FRAME->result == -1 && call_error) {
        FRAME->second_result = -1;
        FRAME->error_plus_one += call_error;
    }
    /* A program can forge the frame of any gate with a CALF of its own. */
    FRAME->user.pb.segment |= RING_3;
}

static bool supply_page(const struct pointer *address)
{
    if ((address->segment & SEGMENT_NUMBER) == CONTEXT->data.segment)
        return space_touch(address->word);
    return segments_touch(current->slot, address);
}

static int signal_for(unsigned fault)
{
    if (fault == ARITHMETIC_FAULT)
        return SIGFPE;
    return fault <= ILLEGAL_INSTRUCTION && fault != PAGE_FAULT ? SIGILL : SIGSEGV;
}

void machine_fault(struct frame *frame)
{
    if (frame != FRAME)
        panic_at(frame->user.pb.word);
    FRAME->user.pb.segment |= RING_3;
    if (FRAME->number == PAGE_FAULT && supply_page(&FRAME->fault_address))
        return;
    /* A wide process mends its own faults. It gets each at once, before any other signal's frame can hide the place. */
    address_t handler = current->handlers[SIGILL];
    if (is_wide_process() && handler && !handler_ignores(handler) && context_signal(handler, SIGILL))
        return;
    /* An instruction that is refused runs again on return, so to ignore its signal would be to spin. */
    int signal = signal_for(FRAME->number);
    if (handler_ignores(current->handlers[signal]) && signal != SIGFPE)
        current->handlers[signal] = 0;
    signal_send(current, signal);
}

static void serve_devices(void)
{
    while (interrupts_served != interrupt_count) {
        interrupts_served = interrupt_count;
        serial_serve();
    }
}

/* process_attend clears `attention`, so an interrupt that comes during it is looked for afterwards. */
void machine_attend(void)
{
    do {
        serve_devices();
        process_attend();
    } while (interrupts_served != interrupt_count);
}

void machine_idle(void)
{
    await_interrupt(interrupts_served);
    serve_devices();
}
