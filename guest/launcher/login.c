/* A shell on the console, with no dialogue before it and the disks in order after it. */
#include "kernel.h"
#include "lines.h"
#include "shell.h"

#define SYNC_SECONDS 5 /* the host counts on this when the user leaves without logging out */

static _Noreturn void keep_syncing(void)
{
    ignore_signals();
    for (;;) {
        rest(SYNC_SECONDS);
        sync_disks();
    }
}

/* The shell opens the console itself, so that the terminal's signals reach only its own family. */
static _Noreturn void become_shell(const struct request *request, bool is_first)
{
    char key = 0;
    int console = open_file(request->console, UPDATING);

    copy_file(copy_file(console));
    set_terminal(console, true);
    while (!is_first && read_file(console, &key, 1) == 1 && key != '\n')
        continue;
    start_shell(request);
}

/* The host stops at FINISHED. A machine from a snapshot goes on, and Return starts another shell. */
_Noreturn void run_login(const struct request *request)
{
    for (bool is_first = true;; is_first = false) {
        int status, shell, syncer = fork_process();
        if (syncer == 0)
            keep_syncing();
        if ((shell = fork_process()) == 0)
            become_shell(request, is_first);
        while (await_child(&status) != shell)
            continue;
        kill_from(syncer);
        while (await_child(&status) >= 0)
            continue;
        sync_disks();
        int line = open_transmitter(CONTROL_LINE);
        transmit(line, FINISHED);
        close_file(line);
    }
}
