/* Starting the machine, and what a fault means. */
#include <signal.h>

#include "context.h"
#include "error.h"
#include "page.h"
#include "signals.h"

#define CLOCK_STATUS (*(volatile unsigned *)0177546)
#define CLOCK_INTERRUPTS 0100

/* What the memory management unit records of an abort. */
#define MMR0 (*(volatile unsigned *)0177572)
#define MMR1 (*(volatile unsigned *)0177574)
#define MMR2 (*(volatile unsigned *)0177576)
#define MAPPING_ON 1
#define IN_DATA_SPACE 020

#define PAGE_CLICKS (PAGE_SIZE / CLICK)
#define KERNEL_DATA_SIZE (4u * PAGE_SIZE)
#define SETD 0170011
#define TRACE_BIT 020

extern char end[]; /* of the bss */

/* These two are called from start.s and trap.s. */
void machine_start(int root_drive);
void user_fault(int signal);

void machine_start(int root_drive)
{
    page_t page = context_page(MAX_PROCESSES);

    if ((size_t)end > KERNEL_DATA_SIZE)
        panic("its tables outgrow its data space");
    for (int i = 0; i < MAX_PAGES && probe(page_map(page) + PAGE_SIZE - 2);
         i++, page += PAGE_CLICKS) {
        if (page >= 0170000u) /* the Unibus starts here */
            break;
        page_free(page);
    }
    CLOCK_STATUS = CLOCK_INTERRUPTS;
    kernel_start(root_drive);
}

/* The word is in the page itself, since the kernel's data has no room for a table. */
page_t page_relink(page_t page, page_t next)
{
    unsigned shown = KERNEL_DATA_ADDRESS[5];
    volatile page_t *link = (page_t *)page_map(page);
    page_t last = *link;

    *link = next;
    KERNEL_DATA_ADDRESS[5] = shown;
    return last;
}

/* A byte of MMR1 holds a signed step of five bits, and the register that took it. */
static void undo_step(unsigned record)
{
    int step = (int)(record << 8) >> 11;
    int reg = record & 7;

    if (reg < 6)
        ((unsigned *)FRAME)[5 - reg] -= step;
    else if (reg == 6)
        set_user_sp(user_sp() - step);
}

/* The instruction is always made ready to run again, even if a signal follows: the Seventh
 * Edition's shell catches it, moves its break, and returns. */
static bool recover_from_abort(void)
{
    unsigned status = MMR0, steps = MMR1;

    FRAME->pc = MMR2;
    MMR0 = MAPPING_ON;
    undo_step(steps & 0377);
    undo_step(steps >> 8);
    return (!CONTEXT->separate || (status & IN_DATA_SPACE)) && space_extend(status >> 1 & 7);
}

void user_fault(int signal)
{
    if (signal == SIGSEGV && recover_from_abort())
        return;
    /* Every Seventh Edition C program starts with SETD, whether or not it needs floating point. */
    if (signal == SIGILL && !has_float && !current->handlers[SIGILL] &&
        user_instruction(FRAME->pc - 2) == SETD)
        return;
    if (signal == SIGTRAP)
        FRAME->ps &= ~TRACE_BIT;
    signal_send(current, signal);
}
