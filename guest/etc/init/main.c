/* The first process. It runs one shell, as a login or as a job, or one for each of a class, and
 * then shuts the system down. docs/kernel.md describes /etc/startup and what a job reports. */
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <sgtty.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utmp.h>

#include "init.h"

#define HOME_DISK "/dev/disk1"
#define MOUNT_TABLE "/etc/mtab"
#define REPORT_FD 3
#define STOPPED_BY_HOST SIGHUP /* as for a shell that a hangup has ended */

static int report_fd = STDERR_FILENO;

/* The kernel halts when init ends. */
_Noreturn void shut_down(void)
{
    kill(-1, SIGKILL);
    while (wait(NULL) >= 0)
        continue;
    sync();
    umount(HOME_DISK);
    _exit(0);
}

static void report_error(const char *action, const char *object)
{
    dprintf(report_fd, "%s cannot %s %s: %s\n", report_fd == REPORT_FD ? "error" : "init:", action,
            object, strerror(errno));
}

static _Noreturn void give_up(const char *action, const char *object)
{
    report_error(action, object);
    shut_down();
}

/* A file's NUL-terminated strings, as a list that ends with null. Returns how many. */
static int read_strings(int fd, char ***list)
{
    off_t size = lseek(fd, 0, SEEK_END);
    int length = size < 2 * ARG_MAX ? (int)size : 2 * ARG_MAX; /* exec will refuse so many */
    char *text = malloc(length + 1);
    int count = 0;

    if (!text || lseek(fd, 0, SEEK_SET) < 0 || read(fd, text, length) != length)
        return 0;
    text[length] = '\0';
    for (char *string = text; string < text + length; string += strlen(string) + 1)
        count++;
    if ((*list = calloc(count + 1, sizeof **list)) == NULL)
        return 0;
    for (int i = 0; i < count; text += strlen(text) + 1)
        (*list)[i++] = text;
    return count;
}

static struct startup read_startup(void)
{
    static char *no_arguments[2];
    struct startup startup = {false, false, "mashey", HOME, no_arguments, false, false};
    int fd = open(STARTUP_FILE, O_RDONLY);
    char **strings;

    if (fd < 0)
        return startup;
    if (read_strings(fd, &strings) >= 3) {
        startup.is_job = strncmp(strings[0], "job", strlen("job")) == 0;
        startup.is_root = strstr(strings[0], " root") != NULL;
        startup.is_program = strstr(strings[0], " program") != NULL;
        startup.is_class = strcmp(strings[0], "class") == 0;
        startup.world = strings[1];
        startup.directory = strings[2];
        startup.arguments = strings + 2;
    }
    close(fd);
    return startup;
}

void open_console(void)
{
    open("/dev/console", O_RDWR);
    dup(STDIN_FILENO);
    dup(STDIN_FILENO);
}

static void open_job_lines(void)
{
    static const char *const lines[] = {"/dev/console", "/dev/line1", "/dev/line2", "/dev/line3"};

    for (int fd = REPORT_FD; fd >= 0; fd--) {
        int line = open(lines[fd], O_RDWR);
        if (line < 0 || ioctl(line, TIOCPLAIN, NULL) < 0)
            give_up("open", lines[fd]);
        if (line != fd) {
            dup2(line, fd);
            close(line);
        }
    }
    ioctl(REPORT_FD, FIOCLEX, NULL);
    report_fd = REPORT_FD;
}

static void mount_home(bool is_needed)
{
    unlink(MOUNT_TABLE);
    if (mount(HOME_DISK, HOME, false) == 0) {
        int table = creat(MOUNT_TABLE, 0644);
        write_string(table, "disk1 on " HOME "\n");
        close(table);
    } else if (errno != ENXIO) {
        report_error("mount", "the home disk");
        if (is_needed)
            shut_down();
        write_string(report_fd, "init: what you write in " HOME " will not reach it\n");
    }
}

enum step start_shell(const struct startup *startup, char *const *environment)
{
    if (chdir("/worlds") < 0 || world(startup->world) < 0)
        return ENTERING_WORLD;
    if (chdir("/") < 0 || chdir(startup->directory) < 0)
        return ENTERING_DIRECTORY;
    startup->arguments[0] = startup->is_job ? "sh" : "-sh";
    if (startup->is_program)
        execve(startup->arguments[1], startup->arguments + 1, environment);
    else
        execve("/bin/sh", startup->arguments, environment);
    return RUNNING_SHELL;
}

static enum step become_shell(const struct startup *startup)
{
    static char *environment[] = {"HOME=" HOME, USUAL_PATH, "USER=guest", NULL};

    if (startup->is_root) {
        environment[2] = "USER=root";
    } else {
        setgid(GUEST);
        setuid(GUEST);
    }
    return start_shell(startup, environment);
}

static void check_started(int failures, const struct startup *startup)
{
    char failure[2];

    if (read(failures, failure, sizeof failure) != sizeof failure)
        return;
    errno = failure[1];
    if (failure[0] == ENTERING_WORLD)
        give_up("enter the world", startup->world);
    if (failure[0] == ENTERING_DIRECTORY)
        give_up("enter", startup->directory);
    if (startup->is_program)
        give_up("run", startup->arguments[1]);
    give_up("run the shell of", startup->world);
}

/* Returns its status, as wait gives it, or STOPPED_BY_HOST. Orphans are buried along the way. */
static int run_shell(const struct startup *startup, pid_t watcher)
{
    int failures[2], status;

    if (pipe(failures) < 0)
        give_up("make", "a pipe");
    ioctl(failures[1], FIOCLEX, NULL);
    if (startup->is_job)
        write_string(REPORT_FD, "start\n");
    pid_t shell = fork();
    if (shell < 0)
        give_up("make", "a process");
    if (shell == 0) {
        char failure[2];
        close(failures[0]);
        failure[0] = become_shell(startup);
        failure[1] = errno;
        write(failures[1], failure, sizeof failure);
        _exit(1);
    }
    close(failures[1]);
    for (pid_t ended; (ended = wait(&status)) != shell;) {
        if (ended == watcher && status == 0)
            return STOPPED_BY_HOST;
    }
    check_started(failures[0], startup);
    return status;
}

/* `listing` is /dev/ps, whose first line is the number of processes made. */
static void report_exit(int status, int listing, int own_processes)
{
    char made[12] = "0\n";

    read(listing, made, sizeof made - 1);
    dprintf(REPORT_FD, "exit %d %ld\n",
            WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status),
            atol(made) - own_processes);
}

/* Before the Seventh Edition there was no umask. */
static bool lends_older_system(void)
{
    char edition = '7';
    int fd = open("/etc/lent", O_RDONLY);

    read(fd, &edition, 1);
    close(fd);
    return edition != '7';
}

int main(void)
{
    struct startup startup = read_startup();

    umask(022);
    if (startup.is_class) {
        mount_home(true);
        run_class(&startup);
    }
    if (lends_older_system())
        umask(0);
    open_console();
    if (startup.is_job)
        open_job_lines();
    mount_home(startup.is_job);
    Login login = {"console", "guest", time(NULL)};
    if (startup.is_root)
        strcpy(login.user, "root");
    utmp_exchange(&login);
    pid_t watcher = serve_host();

    int listing = open("/dev/ps", O_RDONLY); /* now, while it costs the job no time */
    ioctl(listing, FIOCLEX, NULL);
    int status = run_shell(&startup, watcher);
    if (startup.is_job)
        report_exit(status, listing, watcher > 0);
    if (!startup.is_job)
        hang_up_all(SAVING_SECONDS);
    else if (status == STOPPED_BY_HOST)
        hang_up_all(JOB_SAVING_SECONDS);
    shut_down();
}
