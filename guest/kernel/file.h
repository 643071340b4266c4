/* Open files and descriptors. Descriptors copied by dup or fork share one file, and so one
 * offset: that is how `goto` moves its shell. */
#pragma once

#include "inode.h"

struct file;

struct file_operations {
    int (*read)(struct file *file, address_t to, unsigned count);
    int (*write)(struct file *file, address_t from, unsigned count);
};

struct file {
    int holds;  /* by descriptors; 0 if this entry is free */
    int access; /* R_OK and W_OK */
    const struct file_operations *operations;
    struct inode *inode; /* null for a pipe */
    union {
        struct pipe *pipe;
        struct tty *tty; /* null unless it is a serial line */
    } to;
    off_t offset;
};

/* The current process's lowest free descriptor, now for a new and empty file. */
int descriptor_new(void);

/* The lowest that is free. Fails with EMFILE. */
int descriptor_unused(void);

/* Fails with EBADF. */
struct file *descriptor_file(unsigned fd);

/* Puts a hold that the caller has on a file into a free descriptor. */
void descriptor_set(int fd, struct file *file);

/* The descriptor must be open. */
void descriptor_close(unsigned fd);
