/* Pipes: a ring of one page in memory. */
#pragma once

#include "file.h"

/* Joins two new files. */
bool pipe_open(struct file *reader, struct file *writer);
void pipe_close(struct file *end);
void pipe_status(const struct pipe *pipe, struct stat *status);
