/* The bytes of files and directories: finding, adding and freeing their blocks. */
#pragma once

#include "file.h"

/* The byte at `offset`, with the rest of its block after it, in the window (see block.h).
 * A hole reads as zeros. */
const char *content_at(struct inode *inode, off_t offset);

/* The same for changing it: fills a hole, and marks the file modified. The size is left alone. */
char *content_modify(struct inode *inode, off_t offset);

/* These move the file's offset, and return the count moved. */
int content_read(struct file *file, address_t to, unsigned count);
int content_write(struct file *file, address_t from, unsigned count);

void content_truncate(struct inode *inode);

/* Drops what is remembered of a file's contents, as they change or the inode leaves memory. */
void content_forget(struct inode *inode);
