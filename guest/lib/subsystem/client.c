/* The program's end of the two pipes that join it to the Software Tools shell. */
#include <fcntl.h>
#include <fdio.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <subsystem.h>
#include <sys/stat.h>
#include <text.h>
#include <unistd.h>

static Text reply; /* a number, a blank, then any text */

static bool is_pipe(int fd)
{
    struct stat status;
    return fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode);
}

static bool has_shell(void)
{
    return getenv(SWT_PID_VARIABLE) && is_pipe(SWT_REQUESTS) && is_pipe(SWT_REPLIES);
}

static int ask(SwtRequest request, const char *first, const char *second)
{
    char bytes[64];
    bytes[0] = request;
    text_set(&reply, "");
    if (!has_shell() || !write_all(SWT_REQUESTS, bytes, 1) ||
        !write_all(SWT_REQUESTS, first, strlen(first) + 1) ||
        !write_all(SWT_REQUESTS, second, strlen(second) + 1))
        return SWT_ERR;
    for (int count; (count = read(SWT_REPLIES, bytes, sizeof bytes)) != 0;) {
        if (count < 0)
            continue; /* a signal came; the reply must still be taken */
        text_append_bytes(&reply, bytes, count);
        if (bytes[count - 1] == '\0')
            return atoi(reply.chars);
    }
    return SWT_ERR;
}

static const char *reply_text(void)
{
    return strchr(reply.chars, ' ') + 1;
}

static int store_reply(char *to, int size)
{
    if (size <= 0)
        return 0;
    strlcpy(to, reply_text(), size);
    return strlen(to);
}

static int run(SwtRequest request, const char *what)
{
    fflush(NULL);
    if (has_shell())
        return ask(request, what, "");
    char *argv[4] = {"/bin/swt", NULL, NULL, NULL};
    if (request == SWT_RUN_TEXT)
        argv[1] = "-c";
    argv[request == SWT_RUN_TEXT ? 2 : 1] = (char *)what;
    return run_and_wait(argv) == 0 ? SWT_OK : SWT_ERR;
}

int subsys(const char *command)
{
    return run(SWT_RUN_TEXT, command);
}

/* A descriptor cannot be handed to another process, so what it holds is. */
int shell(int fd)
{
    char path[20];
    if (isatty(fd))
        return run(SWT_RUN_FILE, "/dev/tty");
    snprintf(path, sizeof path, "/tmp/shell%d", getpid());
    int copy = creat(path, 0600);
    if (copy < 0)
        return SWT_ERR;
    bool copied = copy_descriptor(fd, copy) == COPY_DONE;
    close(copy);
    int result = copied ? run(SWT_RUN_FILE, path) : SWT_ERR;
    unlink(path);
    return result;
}

int svget(const char *name, char *value, int size)
{
    return ask(SWT_GET, name, "") == SWT_ERR ? SWT_ERR : store_reply(value, size);
}

int svput(const char *name, const char *value)
{
    return ask(SWT_PUT, name, value);
}

int svmake(const char *name, const char *value)
{
    return ask(SWT_MAKE, name, value);
}

void svdel(const char *name)
{
    ask(SWT_DELETE, name, "");
}

int svlevl(int *level)
{
    int number = ask(SWT_LEVEL, "", "");
    if (level)
        *level = number;
    return number;
}

int svscan(char *name, int size, int info[3], int offset)
{
    char index[8], levels_up[8];
    snprintf(index, sizeof index, "%d", info[0]++);
    snprintf(levels_up, sizeof levels_up, "%d", offset);
    return ask(SWT_SCAN, index, levels_up) == SWT_ERR ? SWT_ERR : store_reply(name, size);
}

void svdump(int fd)
{
    fflush(NULL);
    if (ask(SWT_DUMP, "", "") != SWT_ERR)
        write_string(fd, reply_text());
}

int svsave(const char *file, bool trace)
{
    return ask(SWT_SAVE, file, trace ? "trace" : "");
}

int svrest(const char *file, bool trace)
{
    return ask(SWT_RESTORE, file, trace ? "trace" : "");
}
