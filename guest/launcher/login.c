/* A shell on the console, with no dialogue before it and the disks in order after it. */
#include "kernel.h"
#include "lines.h"
#include "shell.h"

#define SYNC_SECONDS 5 /* the host counts on this */
#define SAVING_SECONDS 20

/* It ends when the host says that the user is leaving. */
static _Noreturn void keep_syncing(void)
{
    int receiver = open_receiver(CONTROL_LINE);

    ignore_signals();
    while (receive(receiver) != STOP) {
        rest(SYNC_SECONDS);
        sync_disks();
    }
    end_process(0);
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

/* Says whether it was the host that ended the session. */
static bool see_through(int shell, int syncer)
{
    int ended, status;

    while ((ended = await_child(&status)) != shell && (ended != syncer || status != 0))
        continue;
    if (ended == syncer) {
        hang_up_from(syncer);
        rest(SAVING_SECONDS);
    }
    kill_from(syncer);
    while (await_child(&status) >= 0)
        continue;
    return ended == syncer;
}

/* The host stops at FINISHED. A machine from a snapshot goes on, and Return starts another shell. */
_Noreturn void run_login(const struct request *request)
{
    for (bool is_first = true, is_stopped = false; !is_stopped; is_first = false) {
        int shell, syncer = fork_process();
        if (syncer == 0)
            keep_syncing();
        if ((shell = fork_process()) == 0)
            become_shell(request, is_first);
        is_stopped = see_through(shell, syncer);
        sync_disks();
        int line = open_transmitter(CONTROL_LINE);
        transmit(line, FINISHED);
        close_file(line);
    }
    for (;;)
        rest(3600);
}
