/* The system calls. They have the Seventh Edition's numbers and arguments, and go through a gate. */
#include <fcntl.h>
#include <sgtty.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <unistd.h>

/* gate.s */
int system_call(int number, unsigned a, unsigned b, unsigned c, unsigned d);
long system_call_long(int number, unsigned a, unsigned b, unsigned c, unsigned d);
extern const char signal_entry[];

int _break(void *end);
void signal_caught(int number);

#define CALL(number, a, b, c) system_call(number, (size_t)(a), (size_t)(b), (size_t)(c), 0)
#define BOTH_RESULTS(number) system_call_long(number, 0, 0, 0, 0)
#define DUP_ONTO 0100

ssize_t read(int fd, void *buffer, size_t count) { return CALL(SYS_READ, fd, buffer, count); }
ssize_t write(int fd, const void *buffer, size_t count) { return CALL(SYS_WRITE, fd, buffer, count); }
int open(const char *path, int how) { return CALL(SYS_OPEN, path, how, 0); }
int creat(const char *path, mode_t mode) { return CALL(SYS_CREAT, path, mode, 0); }
int close(int fd) { return CALL(SYS_CLOSE, fd, 0, 0); }
int fstat(int fd, struct stat *status) { return CALL(SYS_FSTAT, fd, status, 0); }
int ioctl(int fd, int request, void *argument) { return CALL(SYS_IOCTL, fd, request, argument); }
int stty(int fd, const struct sgttyb *modes) { return CALL(SYS_STTY, fd, modes, 0); }
int gtty(int fd, struct sgttyb *modes) { return CALL(SYS_GTTY, fd, modes, 0); }

int link(const char *existing, const char *path) { return CALL(SYS_LINK, existing, path, 0); }
int unlink(const char *path) { return CALL(SYS_UNLINK, path, 0, 0); }
int mknod(const char *path, mode_t mode, dev_t device) { return CALL(SYS_MKNOD, path, mode, device); }
int stat(const char *path, struct stat *status) { return CALL(SYS_STAT, path, status, 0); }
int access(const char *path, int how) { return CALL(SYS_ACCESS, path, how, 0); }
int chmod(const char *path, mode_t mode) { return CALL(SYS_CHMOD, path, mode, 0); }
int chown(const char *path, uid_t owner, gid_t group) { return CALL(SYS_CHOWN, path, owner, group); }
int utime(const char *path, const time_t times[2]) { return CALL(SYS_UTIME, path, times, 0); }
int chdir(const char *path) { return CALL(SYS_CHDIR, path, 0, 0); }
int chroot(const char *path) { return CALL(SYS_CHROOT, path, 0, 0); }
int world(const char *path) { return CALL(SYS_WORLD, path, 0, 0); }
int mount(const char *device, const char *on, int read_only) { return CALL(SYS_MOUNT, device, on, read_only); }
int umount(const char *device) { return CALL(SYS_UMOUNT, device, 0, 0); }
void sync(void) { CALL(SYS_SYNC, 0, 0, 0); }

int execve(const char *path, char *const argv[], char *const envp[]) { return CALL(SYS_EXECVE, path, argv, envp); }
int _break(void *end) { return CALL(SYS_BREAK, end, 0, 0); }
int kill(pid_t pid, int number) { return CALL(SYS_KILL, pid, number, 0); }
unsigned alarm(unsigned seconds) { return CALL(SYS_ALARM, seconds, 0, 0); }
int pause(void) { return CALL(SYS_PAUSE, 0, 0, 0); }
int nice(int increment) { return CALL(SYS_NICE, increment, 0, 0); }
mode_t umask(mode_t mask) { return CALL(SYS_UMASK, mask, 0, 0); }
pid_t getpid(void) { return CALL(SYS_GETPID, 0, 0, 0); }
uid_t getuid(void) { return CALL(SYS_GETUID, 0, 0, 0); }
gid_t getgid(void) { return CALL(SYS_GETGID, 0, 0, 0); }
uid_t geteuid(void) { return (uid_t)BOTH_RESULTS(SYS_GETUID); }
gid_t getegid(void) { return (gid_t)BOTH_RESULTS(SYS_GETGID); }
int setuid(uid_t uid) { return CALL(SYS_SETUID, uid, 0, 0); }
int setgid(gid_t gid) { return CALL(SYS_SETGID, gid, 0, 0); }
int stime(const time_t *now) { return CALL(SYS_STIME, *now >> 16, *now, 0); }
int ftime(struct timeb *now) { return CALL(SYS_FTIME, now, 0, 0); }
int times(struct tms *used) { return CALL(SYS_TIMES, used, 0, 0); }

_Noreturn void _exit(int status)
{
    for (;;)
        CALL(SYS_EXIT, status, 0, 0);
}

off_t lseek(int fd, off_t offset, int whence)
{
    return system_call_long(SYS_LSEEK, fd, offset >> 16, offset, whence);
}

/* A descriptor that has the bit for dup2 is made invalid. */
static int without_dup_bit(int fd)
{
    return (unsigned)fd < DUP_ONTO ? fd : DUP_ONTO - 1;
}

int dup(int fd) { return CALL(SYS_DUP, without_dup_bit(fd), 0, 0); }
int dup2(int fd, int copy) { return CALL(SYS_DUP, without_dup_bit(fd) | DUP_ONTO, copy, 0); }

int pipe(int ends[2])
{
    long both = BOTH_RESULTS(SYS_PIPE);
    if (both < 0)
        return -1;
    ends[0] = both >> 16;
    ends[1] = (int)both;
    return 0;
}

/* The second result is 1 in the child. */
pid_t fork(void)
{
    long both = BOTH_RESULTS(SYS_FORK);
    return (int)both == 1 ? 0 : both >> 16;
}

pid_t wait(int *status)
{
    long both = BOTH_RESULTS(SYS_WAIT);
    if (both >= 0 && status)
        *status = (int)both;
    return both >> 16;
}

time_t time(time_t *now)
{
    time_t seconds = BOTH_RESULTS(SYS_TIME);
    if (now)
        *now = seconds;
    return seconds;
}

/* The kernel knows one entry for every signal that is caught. */
static sighandler_t handlers[NSIG];

void signal_caught(int number)
{
    handlers[number](number);
}

sighandler_t signal(int number, sighandler_t handler)
{
    int is_known = number > 0 && number < NSIG, catches = handler != SIG_DFL && handler != SIG_IGN;
    sighandler_t previous = is_known ? handlers[number] : SIG_ERR;

    if (is_known && catches)
        handlers[number] = handler;
    int entry = CALL(SYS_SIGNAL, number, catches ? (size_t)signal_entry : (size_t)handler, 0);
    return entry == 0 ? SIG_DFL : entry == 1 ? SIG_IGN : entry == -1 ? SIG_ERR : previous;
}
