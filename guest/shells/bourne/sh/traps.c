/* Signals. A handler only takes note; traps run between commands. */
#include <alloc.h>
#include <ctype.h>
#include <signal.h>
#include <stdlib.h>

#include "shell.h"

#define ON_EXIT 0
#define STATUS_INTERRUPTED 3 /* as in the original */

typedef enum { UNTOUCHED, OURS, IGNORED_ON_ENTRY } Ownership;

volatile bool signal_pending;

static volatile bool pending[NSIG];
static char ownership[NSIG];
static char *actions[NSIG]; /* an empty one ignores the signal */
static int active_traps;    /* those that are not empty */

static void take_note(int number)
{
    signal(number, take_note);
    pending[number] = signal_pending = true;
}

static void handle(int number, sighandler_t handler)
{
    if (ownership[number] == UNTOUCHED) {
        ownership[number] = signal(number, SIG_IGN) == SIG_IGN ? IGNORED_ON_ENTRY : OURS;
        if (handler == SIG_IGN)
            return;
    }
    if (ownership[number] == OURS)
        signal(number, handler);
}

static sighandler_t untrapped_handler(int number)
{
    if (number == SIGINT)
        return take_note;
    bool shielded = number == SIGQUIT || (number == SIGTERM && interactive);
    return shielded && !forked ? SIG_IGN : SIG_DFL;
}

static void update_handler(int number)
{
    const char *action = actions[number];
    if (number != ON_EXIT)
        handle(number, !action ? untrapped_handler(number) : *action ? take_note : SIG_IGN);
}

static bool is_active(int number)
{
    return actions[number] && *actions[number] != '\0';
}

/* NULL restores the usual behaviour. */
static void set_trap(int number, const char *action)
{
    char *copy = action ? xstrdup(action) : NULL;
    active_traps -= is_active(number);
    free(actions[number]);
    actions[number] = copy;
    active_traps += is_active(number);
    update_handler(number);
}

void signals_for_new_shell(void)
{
    for (int number = 0; number < NSIG; number++) {
        if (actions[number]) {
            ownership[number] = IGNORED_ON_ENTRY; /* any other trap went at the fork */
            set_trap(number, NULL);
        }
    }
    signals_start();
}

void signals_start(void)
{
    update_handler(SIGINT);
    update_handler(SIGQUIT);
    if (interactive)
        update_handler(SIGTERM);
}

void signals_for_child(void)
{
    bool was_shielded = !forked;
    forked = true;
    for (int number = 0; active_traps > 0; number++) {
        pending[number] = false;
        if (is_active(number))
            set_trap(number, NULL);
    }
    if (was_shielded) {
        update_handler(SIGQUIT);
        if (interactive)
            update_handler(SIGTERM);
    }
}

void signals_for_background(void)
{
    for (int number = SIGINT; number <= SIGQUIT; number++) {
        signal(number, SIG_IGN);
        ownership[number] = IGNORED_ON_ENTRY;
        pending[number] = false;
    }
}

bool traps_are_set(void)
{
    return active_traps > 0;
}

bool interrupt_is_pending(void)
{
    return pending[SIGINT] && !actions[SIGINT];
}

void check_interrupt(void)
{
    if (interrupt_is_pending()) {
        pending[SIGINT] = false;
        abandon(STATUS_INTERRUPTED);
    }
}

/* What the trap interrupts goes on as if it had not run. */
static void run_action(const char *action)
{
    char *mark = scratch_top;
    Loops before = loops;
    int status = last_status;
    loops.leaving = 0;
    run_text(action);
    if (loops.leaving == 0)
        loops = before;
    last_status = status;
    release(mark);
}

void run_traps(void)
{
    check_interrupt();
    signal_pending = false;
    for (int number = 1; number < NSIG; number++) {
        if (pending[number] && !interrupt_is_pending()) {
            pending[number] = false;
            if (is_active(number))
                run_action(actions[number]);
        }
    }
}

void run_exit_trap(void)
{
    if (!is_active(ON_EXIT))
        return;
    char *action = actions[ON_EXIT];
    actions[ON_EXIT] = NULL;
    active_traps--;
    loops.depth = depth = 0;
    run_action(action);
}

static void list_traps(void)
{
    for (int number = 0; number < NSIG; number++) {
        if (actions[number]) {
            say_number(number);
            say(": ");
            say_line(actions[number]);
        }
    }
}

int do_trap(char **argv)
{
    if (!*++argv) {
        list_traps();
        return 0;
    }
    const char *action = isdigit(**argv) ? NULL : *argv++;
    for (; *argv; argv++) {
        int number = parse_number(*argv);
        /* The original grew its memory by catching this signal. */
        if (number >= NSIG || number == SIGSEGV)
            fail(*argv, "bad trap");
        set_trap(number, action);
    }
    return 0;
}
