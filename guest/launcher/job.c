/* One command file. Its three streams are pipes, each with a process at the other end. */
#include "kernel.h"
#include "lines.h"
#include "shell.h"

#define SIGNAL_BITS 0177

static char buffer[512];
static int input[2], output[2], errors[2];

/* Says whether this is the child. */
static bool start_helper(int *process)
{
    if ((*process = fork_process()) != 0)
        return false;
    ignore_signals();
    return true;
}

/* Its priority lets it run straight after each write, which keeps the two streams in order. */
static _Noreturn void relay(int ends[2], enum line line)
{
    int transmitter = open_transmitter(line);

    close_file(output[WRITING]);
    close_file(errors[WRITING]);
    hurry();
    for (int count; (count = read_file(ends[READING], buffer, sizeof buffer)) > 0;) {
        for (int i = 0; i < count; i++)
            transmit(transmitter, buffer[i]);
    }
    end_process(0);
}

static void give_input(int receiver)
{
    int count = receive(receiver) & 0377;

    for (int i = 0; i < count; i++)
        buffer[i] = receive(receiver);
    write_file(input[WRITING], buffer, count);
}

/* Only the console can wake a process, so the host types there when it has an order to give. */
static _Noreturn void listen_to_host(int console)
{
    int receiver = open_receiver(CONTROL_LINE);

    open_reports();
    for (char order = GO_BACK; order != STOP;) {
        if (order != STAND_ASIDE)
            read_file(console, buffer, sizeof buffer);
        report(LISTENING);
        order = receive(receiver);
        if (order == GIVE_INPUT)
            give_input(receiver);
        else if (order == END_INPUT)
            close_file(input[WRITING]);
    }
    end_process(0);
}

static void move_file(int fd, int place)
{
    close_file(place);
    copy_file(fd);
}

static _Noreturn void become_shell(const struct request *request)
{
    move_file(input[READING], 0);
    move_file(output[WRITING], 1);
    move_file(errors[WRITING], 2);
    report(STARTED);
    start_shell(request);
}

static void report_status(int status)
{
    static const char digits[] = "0123456789abcdef";
    int signal = status & SIGNAL_BITS, code = signal ? 128 + signal : status >> 8;

    report(digits[(code >> 4) & 15]);
    report(digits[code & 15]);
}

/* The listener ends when the host wants the job stopped. */
static void see_through(int shell, int listener)
{
    int ended, status;

    while ((ended = await_child(&status)) != shell && ended != listener)
        continue;
    report(EXITED);
    kill_process(listener);
    kill_from(shell);
    do {
        if (ended == shell)
            report_status(status);
    } while ((ended = await_child(&status)) >= 0);
}

_Noreturn void run_job(const struct request *request)
{
    int console = open_file(request->console, UPDATING), listener, helper, shell;

    copy_file(copy_file(console)); /* no pipe may lie where the shell's streams will go */
    set_terminal(console, false);
    open_reports();
    make_pipe(input);
    if (start_helper(&listener))
        listen_to_host(console);
    close_file(input[WRITING]);

    /* The host times these, to learn what carrying a byte costs. It also sees where this process
     * sleeps, and so knows later when the job waits for input. */
    for (int i = 0; i < 3; i++)
        report(READY);
    read_file(input[READING], buffer, 1);

    make_pipe(output);
    make_pipe(errors);
    if (start_helper(&helper))
        relay(output, OUTPUT_LINE);
    if (start_helper(&helper))
        relay(errors, ERROR_LINE);
    if ((shell = fork_process()) == 0)
        become_shell(request);
    ignore_signals();
    close_file(output[WRITING]);
    close_file(errors[WRITING]);
    see_through(shell, listener);
    set_terminal(console, false);
    sync_disks();
    report(FINISHED);
    for (;;)
        rest(3600);
}
