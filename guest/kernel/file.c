#include "file.h"

#include "error.h"
#include "pipe.h"
#include "process.h"

static struct file files[MAX_FILES];

int descriptor_unused(void)
{
    struct file **open = current->files;

    for (int fd = 0; fd < OPEN_MAX; fd++) {
        if (!*open++)
            return fd;
    }
    return fail(EMFILE);
}

void descriptor_set(int fd, struct file *file)
{
    current->files[fd] = file;
    if (current->file_limit <= fd)
        current->file_limit = fd + 1;
}

int descriptor_new(void)
{
    int fd = descriptor_unused();

    if (fd < 0)
        return -1;
    for (struct file *file = files; file < files + MAX_FILES; file++) {
        if (!file->holds) {
            file->holds = 1;
            file->inode = NULL;
            file->to.pipe = NULL;
            file->offset = 0;
            descriptor_set(fd, file);
            return fd;
        }
    }
    return fail(ENFILE);
}

struct file *descriptor_file(unsigned fd)
{
    struct file *file = fd < OPEN_MAX ? current->files[fd] : NULL;

    return file ? file : fail_null(EBADF);
}

void descriptor_close(unsigned fd)
{
    struct file *file = current->files[fd];

    current->files[fd] = NULL;
    if (current->close_on_exec)
        current->close_on_exec &= ~(1L << fd);
    if (--file->holds)
        return;
    if (file->inode)
        inode_put(file->inode);
    else if (file->to.pipe)
        pipe_close(file);
}
