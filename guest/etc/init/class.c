/* Time-sharing: a user, a directory and a shell for each terminal.
 *
 * init itself opens no line here, because a process's terminal is the first that it or an ancestor
 * opened. */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <sgtty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <utmp.h>

#include "init.h"

#define CONTROL(c) ((c) & 037)
#define PATH_SIZE 40

static struct seat {
    uid_t user;
    char name[UTMP_NAME_SIZE + 1];
    char home[PATH_SIZE];
    char device[PATH_SIZE];
    pid_t process; /* not above 0 while it has none */
} seats[SEATS];

#define FOR_EACH_SEAT(seat) for (struct seat *seat = seats; seat < seats + SEATS; seat++)

/* Lines 3 and 4 are the host's and the printer's. */
static void make_seat(int number)
{
    struct seat *seat = &seats[number];
    int line = number < 2 ? number + 1 : number + 3;

    seat->user = FIRST_STUDENT + number;
    snprintf(seat->name, sizeof seat->name, "user%d", (number + 1) % 100);
    snprintf(seat->home, sizeof seat->home, HOME "/%s", seat->name);
    snprintf(seat->device, sizeof seat->device, "/dev/line%d", line);
    mknod(seat->device, S_IFCHR, line);
    chown(seat->device, seat->user, CLASS_GROUP);
    chmod(seat->device, 0600);
}

static void make_home(const struct seat *seat)
{
    char entry[PATH_SIZE + 4];

    if (mknod(seat->home, S_IFDIR | 0755, 0) < 0)
        return;
    snprintf(entry, sizeof entry, "%s/.", seat->home);
    link(seat->home, entry);
    link(HOME, strcat(entry, "."));
    chown(seat->home, seat->user, CLASS_GROUP);
}

/* `login` refuses an account that has anything in its second field. */
static bool write_accounts(void)
{
    int fd = creat("/etc/passwd", 0644);
    bool good = write_string(fd, "root:*:0:0:the super-user:/:\nguest:*:100:100::" HOME ":\n");

    FOR_EACH_SEAT(seat) {
        good = good && dprintf(fd, "%s:*:%d:%d::%s:\n", seat->name, seat->user, CLASS_GROUP,
                               seat->home) >= 0;
    }
    close(fd);
    return good;
}

static void record_login(const struct seat *seat, const char *user)
{
    Login login;

    strlcpy(login.line, seat->device + strlen("/dev/"), sizeof login.line);
    strlcpy(login.user, user, sizeof login.user);
    login.since = time(NULL);
    utmp_exchange(&login);
}

/* The last program may have left it in any mode, and left keys that the next shell must not run. */
static bool open_terminal(const struct seat *seat)
{
    static struct sgttyb modes = {B9600, B9600, 0177, CONTROL('U'), ECHO | CRMOD | ANYP};
    static struct tchars keys = {CONTROL('C'), CONTROL('\\'), CONTROL('Q'),
                                 CONTROL('S'), CONTROL('D'),  (char)0377};

    if (open(seat->device, O_RDWR) < 0)
        return false;
    dup(STDIN_FILENO);
    dup(STDIN_FILENO);
    ioctl(STDIN_FILENO, TIOCSETP, &modes);
    ioctl(STDIN_FILENO, TIOCSETC, &keys);
    return true;
}

static void await_return(const struct seat *seat)
{
    char c;

    dprintf(STDOUT_FILENO, "\nPress Return to log in as %s.", seat->name);
    while (read(STDIN_FILENO, &c, 1) == 1 && c != '\n' && c != '\r')
        continue;
}

/* Waiting for a key keeps an empty seat out of `who`, and a shell that fails from spinning. */
static _Noreturn void attend(const struct seat *seat, const char *world)
{
    char home[PATH_SIZE + 8], user[PATH_SIZE];
    char *arguments[2] = {NULL, NULL}, *environment[] = {home, USUAL_PATH, user, NULL};
    struct startup login = {false, false, world, seat->home, arguments, false, false};
    struct stat status;

    while (!open_terminal(seat))
        sleep(errno == ENXIO ? 3600 : 2);
    await_return(seat);
    if (stat(seat->home, &status) == 0) /* or its owner could lock themselves out */
        chmod(seat->home, status.st_mode | 0700);
    record_login(seat, seat->name);
    snprintf(home, sizeof home, "HOME=%s", seat->home);
    snprintf(user, sizeof user, "USER=%s", seat->name);
    setgid(CLASS_GROUP);
    setuid(seat->user);
    start_shell(&login, environment);
    dprintf(STDERR_FILENO, "init: cannot start the shell: %s\n", strerror(errno));
    _exit(1);
}

/* If a fork fails, it is tried again when init next buries a process. */
static void fill_seats(const char *world)
{
    FOR_EACH_SEAT(seat) {
        if (seat->process > 0)
            continue;
        record_login(seat, "");
        if ((seat->process = fork()) == 0)
            attend(seat, world);
    }
}

_Noreturn void run_class(const struct startup *startup)
{
    const char *key = startup->arguments[1];

    for (int number = 0; number < SEATS; number++)
        make_seat(number);
    if (!key || chmod(STARTUP_FILE, 0) < 0 || !write_accounts())
        shut_down();
    FOR_EACH_SEAT(seat)
        make_home(seat);
    for (pid_t watcher = serve_host_for_class(key), ended = 0; watcher > 0 && ended != watcher;) {
        fill_seats(startup->world);
        ended = wait(NULL);
        FOR_EACH_SEAT(seat) {
            if (seat->process == ended)
                seat->process = 0;
        }
    }
    hang_up_all(SAVING_SECONDS);
    shut_down();
}
