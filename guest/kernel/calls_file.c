/* The system calls on descriptors. */
#include "calls.h"
#include "error.h"
#include "pipe.h"
#include "tty.h"

#define DUP_ONTO 0100 /* added to dup's first argument, makes it dup2 */

/* Reading and writing are the busiest calls, so they look the descriptor up in line. */
#define OPEN_FILE(fd) ((fd) < OPEN_MAX ? current->files[fd] : NULL)

/* read(fd, buffer, count) */
int sys_read(const unsigned *arg)
{
    struct file *file = OPEN_FILE(arg[0]);

    if (!file || !(file->access & R_OK))
        return fail(EBADF);
    return file->operations->read(file, arg[1], arg[2]);
}

/* write(fd, buffer, count) */
int sys_write(const unsigned *arg)
{
    struct file *file = OPEN_FILE(arg[0]);

    if (!file || !(file->access & W_OK))
        return fail(EBADF);
    return file->operations->write(file, arg[1], arg[2]);
}

/* lseek(fd, long offset, whence) */
int sys_lseek(const unsigned *arg)
{
    struct file *file = OPEN_FILE(arg[0]);

    if (!file)
        return fail(EBADF);
    if (!file->inode)
        return fail(ESPIPE);
    off_t offset = long_argument(arg + 1);
    if (arg[3] == SEEK_CUR)
        offset += file->offset;
    else if (arg[3] == SEEK_END)
        offset += file->inode->size;
    else if (arg[3] != SEEK_SET)
        return fail(EINVAL);
    if (offset < 0)
        return fail(EINVAL);
    file->offset = offset;
    set_second_result((unsigned)offset);
    return (int)(offset >> 16);
}

/* close(fd) */
int sys_close(const unsigned *arg)
{
    if (!descriptor_file(arg[0]))
        return -1;
    descriptor_close(arg[0]);
    return 0;
}

/* dup(fd) or dup(fd + DUP_ONTO, copy) */
int sys_dup(const unsigned *arg)
{
    unsigned fd = arg[0] & ~DUP_ONTO;
    struct file *file = descriptor_file(fd);

    if (!file)
        return -1;
    unsigned copy = arg[0] & DUP_ONTO ? arg[1] : (unsigned)descriptor_unused();
    if (copy >= OPEN_MAX)
        return fail(arg[0] & DUP_ONTO ? EBADF : EMFILE);
    if (copy != fd) {
        if (current->files[copy])
            descriptor_close(copy);
        file->holds++;
        descriptor_set(copy, file);
    }
    return copy;
}

/* pipe(): the end for reading, then the end for writing */
int sys_pipe(const unsigned *arg)
{
    int reader = descriptor_new();

    (void)arg;
    if (reader < 0)
        return -1;
    int writer = descriptor_new();
    if (writer >= 0) {
        if (pipe_open(current->files[reader], current->files[writer])) {
            set_second_result(writer);
            return reader;
        }
        descriptor_close(writer);
    }
    descriptor_close(reader);
    return -1;
}

/* fstat(fd, status) */
int sys_fstat(const unsigned *arg)
{
    struct file *file = descriptor_file(arg[0]);
    struct stat status;

    if (!file)
        return -1;
    if (file->inode)
        inode_status(file->inode, &status);
    else
        pipe_status(file->to.pipe, &status);
    return copy_out(arg[1], &status, sizeof status) ? 0 : -1;
}

static int control(unsigned fd, unsigned request, address_t argument)
{
    struct file *file = descriptor_file(fd);

    if (!file)
        return -1;
    if (request == FIOCLEX)
        current->close_on_exec |= 1L << fd;
    else if (request == FIONCLEX)
        current->close_on_exec &= ~(1L << fd);
    else if (file->inode && file->to.tty)
        return tty_control(file->to.tty, request, argument);
    else
        return fail(ENOTTY);
    return 0;
}

/* ioctl(fd, request, argument) */
int sys_ioctl(const unsigned *arg)
{
    return control(arg[0], arg[1], arg[2]);
}

/* stty(fd, modes) */
int sys_stty(const unsigned *arg)
{
    return control(arg[0], TIOCSETP, arg[1]);
}

/* gtty(fd, modes) */
int sys_gtty(const unsigned *arg)
{
    return control(arg[0], TIOCGETP, arg[1]);
}
