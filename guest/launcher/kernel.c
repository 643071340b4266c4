#include "kernel.h"

#include <stdint.h>
#include <string.h>

enum call {
    EXIT = 1,
    READ = 3,
    WRITE,
    OPEN,
    CLOSE,
    WAIT,
    UNLINK = 10,
    EXEC,
    CHDIR,
    SEEK = 19,
    SETUID = 23,
    ALARM = 27,
    PAUSE = 29,
    STTY = 31,
    NICE = 34,
    SLEEP,
    SYNC,
    KILL,
    DUP = 41,
    PIPE,
    SETGID = 46,
    SIGNAL = 48,
    PWBSYS = 57,
    EXECE = 59,
    UMASK
};

enum { HANGUP_SIGNAL = 1, KILL_SIGNAL = 9, ALARM_SIGNAL = 14, LAST_SIGNAL = 15, IGNORED = 1 };
enum { ECHO = 010, CRMOD = 020, ANY_PARITY = 0300, SPEED_9600 = 13 };
enum { FROM_START, FROM_HERE, BLOCKS_FROM_START = 3 };

#define WORD(pointer) ((int)(intptr_t)(pointer))

/* In start.s. The words follow the call. */
int system_call(int r0, int r1, enum call number, int first, int second, int third);
void dismiss_signal(void);
extern int second_result;

enum edition edition;

static int with_r0(enum call number, int r0)
{
    return system_call(r0, 0, number, 0, 0, 0);
}

static int with_words(enum call number, int r0, int first, int second)
{
    return system_call(r0, 0, number, first, second, 0);
}

int await_child(int *status)
{
    int child = with_r0(WAIT, 0);

    *status = second_result;
    return child;
}

_Noreturn void end_process(int status)
{
    for (;;)
        with_r0(EXIT, status);
}

void execute(const char *path, char **arguments, char **environment)
{
    enum call call = edition == SEVENTH ? EXECE : EXEC;

    system_call(0, 0, call, WORD(path), WORD(arguments), WORD(environment));
}

void kill_process(int process)
{
    with_words(KILL, process, KILL_SIGNAL, 0);
}

void hang_up_process(int process)
{
    with_words(KILL, process, HANGUP_SIGNAL, 0);
}

void ignore_signals(void)
{
    for (int signal = 1; signal <= LAST_SIGNAL; signal++) {
        if (signal != KILL_SIGNAL)
            with_words(SIGNAL, 0, signal, IGNORED);
    }
}

void hurry(void)
{
    with_r0(NICE, -20);
}

void rest(int seconds)
{
    if (edition == SEVENTH) {
        with_words(SIGNAL, 0, ALARM_SIGNAL, WORD(dismiss_signal));
        with_r0(ALARM, seconds);
        with_r0(PAUSE, 0);
    } else {
        with_r0(SLEEP, seconds);
    }
}

/* As each system's `login` does. PWB's keeps the name and the home in the kernel, with udata. */
void become(int user, const char *name, const char *home)
{
    enum { UDATA = 1, STORE = 1 };
    static struct {
        char name[8], home[22], terminal[2];
    } login = {"", "", "8"};

    if (edition == WORKBENCH) {
        strlcpy(login.name, name, sizeof login.name);
        strlcpy(login.home, home, sizeof login.home);
        system_call(WORD(&login), STORE, PWBSYS, UDATA, 0, 0);
    } else if (edition == SEVENTH) {
        with_words(UMASK, 0, 022, 0);
    }
    with_r0(SETGID, user);
    with_r0(SETUID, user);
}

int open_file(const char *path, int mode)
{
    return with_words(OPEN, 0, WORD(path), mode);
}

void close_file(int fd)
{
    with_r0(CLOSE, fd);
}

int copy_file(int fd)
{
    return with_r0(DUP, fd);
}

int read_file(int fd, char *bytes, int count)
{
    return with_words(READ, fd, WORD(bytes), count);
}

void write_file(int fd, const char *bytes, int count)
{
    with_words(WRITE, fd, WORD(bytes), count);
}

void make_pipe(int ends[2])
{
    ends[READING] = with_r0(PIPE, 0);
    ends[WRITING] = second_result;
}

/* The Seventh Edition's offset is a long. The others' is a word, which can count blocks. */
void seek_block(int fd, int block)
{
    if (edition == SEVENTH)
        system_call(fd, 0, SEEK, block >> 7, (unsigned)block << 9, FROM_START);
    else
        with_words(SEEK, fd, block, BLOCKS_FROM_START);
}

void seek_by(int fd, int bytes)
{
    if (edition == SEVENTH)
        system_call(fd, 0, SEEK, bytes < 0 ? -1 : 0, bytes, FROM_HERE);
    else
        with_words(SEEK, fd, bytes, FROM_HERE);
}

void remove_file(const char *path)
{
    with_words(UNLINK, 0, WORD(path), 0);
}

void enter_directory(const char *path)
{
    with_words(CHDIR, 0, WORD(path), 0);
}

void sync_disks(void)
{
    with_r0(SYNC, 0);
}

void set_terminal(int fd, bool for_person)
{
    struct {
        char speeds[2], erase, kill;
        int flags;
    } modes = {{SPEED_9600, SPEED_9600}, '#', '@', ANY_PARITY};

    if (for_person)
        modes.flags |= ECHO | CRMOD;
    with_words(STTY, fd, WORD(&modes), 0);
}
