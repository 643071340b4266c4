/* Why a system call failed. The numbers are the Seventh Edition's. */
#pragma once

extern int errno;

#define EPERM 1    /* not the owner, or not root */
#define ENOENT 2   /* no such file or directory */
#define ESRCH 3    /* no such process */
#define EINTR 4    /* a signal interrupted the call */
#define EIO 5      /* device error or damaged file system */
#define ENXIO 6    /* no such device or address */
#define E2BIG 7    /* argument list too long */
#define ENOEXEC 8  /* not a program for this machine */
#define EBADF 9    /* bad file descriptor */
#define ECHILD 10  /* no children */
#define EAGAIN 11  /* no more processes */
#define ENOMEM 12  /* not enough memory */
#define EACCES 13  /* permission denied */
#define EFAULT 14  /* bad address */
#define ENOTBLK 15 /* block device required */
#define EBUSY 16   /* device or directory in use */
#define EEXIST 17  /* file exists */
#define EXDEV 18   /* link across file systems */
#define ENODEV 19  /* the device cannot do that */
#define ENOTDIR 20 /* not a directory */
#define EISDIR 21  /* is a directory */
#define EINVAL 22  /* invalid argument */
#define ENFILE 23  /* a system table of files is full */
#define EMFILE 24  /* too many open files */
#define ENOTTY 25  /* not a terminal */
#define ETXTBSY 26 /* the file is a running program */
#define EFBIG 27   /* file too large */
#define ENOSPC 28  /* no space left on the disk */
#define ESPIPE 29  /* seek on a pipe */
#define EROFS 30   /* read-only file system */
#define EMLINK 31  /* too many links */
#define EPIPE 32   /* nobody reads the pipe */
#define EDOM 33    /* argument outside a function's domain */
#define ERANGE 34  /* result too large */
