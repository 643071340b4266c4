/* All that the portable kernel asks of a machine. arch/MACHINE/ supplies it.
 *
 * The kernel is never preempted, and device interrupts are taken only from user mode and inside
 * machine_idle, so nothing needs a lock. The one exception is the clock, which may interrupt
 * anywhere but only counts (clock.h).
 *
 * The machine in turn calls kernel_start once, system_calls[] for a system call, signal_send for
 * a fault, tty_received and tty_sent for a serial line, and process_attend before it returns to
 * user mode while `attention` is set.
 *
 * machine.h defines `struct program` and these, as functions or macros:
 *   char *page_map(page_t)          Shows a page in the kernel's one window, hiding the last.
 *   unsigned disk_word(char *)      Two bytes, low first, at an even place in a block.
 *   set_disk_word(char *, unsigned)
 *   copy_bytes_in                   As copy_in, but keeps 8 bits of each character.
 *   set_second_result(unsigned)     For the calls that return two words.
 *   bool handler_ignores(address_t) Whether this value for `signal` means SIG_IGN. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "param.h"

typedef unsigned address_t; /* a place in the current process's memory */
typedef unsigned page_t;    /* the machine's name for a page; never 0 */
typedef unsigned block_t;

struct inode;

#include "machine.h"

/* Keeps one word for a free page, and returns the last one kept. The window stays as it is. */
page_t page_relink(page_t page, page_t next);

/* The machine calls this as process slot 0, after page_free on all spare memory. When it
 * returns, the machine enters user mode. */
void kernel_start(int root_drive);

/* Takes interrupts until one has called the portable kernel or the clock has ticked. */
void machine_idle(void);
_Noreturn void machine_halt(void);

/* Programs. Functions that return false have set call_error and changed nothing. */

bool program_load(struct program *program, struct inode *file);

/* This one is portable, and is in image.c: every struct program has `pages` and `page_count`. */
void program_unload(struct program *program);

/* Processes. Each has a slot, below MAX_PROCESSES, with a kernel stack. */

/* Copies the current process into a slot, as if returning `result` from its system call. */
bool context_fork(int slot, int result);

/* Runs another slot. Returns when something switches back. */
void context_switch(int slot);

/* The strings for a new program, each with its terminator: arguments, then environment. */
struct arguments {
    page_t page; /* they start it */
    unsigned size;
    unsigned argument_count;
    unsigned environment_count;
};

/* Replaces the current process's memory and registers. The program outlives its use here. */
bool context_exec(const struct program *program, const struct arguments *arguments);

/* Makes the process call `handler` when it next runs. False if its stack has no room. */
bool context_signal(address_t handler, int signal);

/* The current process's memory. */

bool space_set_break(address_t end);
void space_release(void);

/* The 512-character blocks that a slot's data and stack span. */
unsigned space_size(int slot);

/* These fail with EFAULT, and leave the window alone. */
bool copy_in(void *to, address_t from, unsigned count);
bool copy_out(address_t to, const void *from, unsigned count);

/* Returns the characters copied, terminator included; 0 with E2BIG if they exceed `room`. */
unsigned copy_string_in(char *to, address_t from, unsigned room);

/* Disks. */

enum disk_state { DISK_ABSENT, DISK_READ_ONLY, DISK_WRITABLE };

enum disk_state disk_open(int drive);

struct disk_request {
    int drive;
    block_t block;
    unsigned count; /* of blocks */
    page_t page;
    unsigned offset; /* in the page */
    bool writing;
};

/* Returns when the transfer is over, having run no process and no other device's handler. */
bool disk_transfer(const struct disk_request *request);

/* Serial lines. */

enum { SERIAL_NOTHING = -1, SERIAL_BREAK = -2 };

bool serial_present(int line);

/* While a line is listened to, each arrival calls tty_received. Otherwise it waits in the hardware.
 */
void serial_listen(int line, bool on);

/* Takes what has arrived: a byte or one of the values above. */
int serial_receive(int line);

/* Starts an idle line on a copy of as much text as it likes, and returns how much.
 * tty_sent is called when that has all gone. */
unsigned serial_send(int line, const char *text, unsigned count);

/* Writes to the console without interrupts, for when the kernel itself must complain. */
void console_print(const char *text);
