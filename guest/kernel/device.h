/* Special files. devices.txt gives them their names. */
#pragma once

#include "file.h"

/* Connects a file, whose inode and access are set, to whatever that inode stands for. */
bool device_open(struct file *file);

/* The drive that a block special file stands for, or -1. */
int device_drive(const struct inode *inode);
