/* Pipes: a ring of one page in memory. */
#pragma once

#include "file.h"
#include "scheduler.h"

struct pipe {
    int ends; /* which are open, as R_OK and W_OK; 0 if this entry is free */
    page_t page;
    unsigned start;
    unsigned count;
    struct wait_queue readers;
    struct wait_queue writers;
};

/* Joins two new files. */
bool pipe_open(struct file *reader, struct file *writer);
void pipe_close(struct file *end);
void pipe_status(const struct pipe *pipe, struct stat *status);
