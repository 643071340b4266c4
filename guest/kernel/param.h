/* The size of every table in the kernel. docs/kernel.md lists those that a user can meet. */
#pragma once

#define MAX_PROCESSES 64
#define MAX_FILES 200 /* open in the whole system; both ends of a pipe count */
#define MAX_PIPES 64
#define MAX_INODES 128 /* in use or cached */
#define MAX_IMAGES 40  /* different programs, running or cached */
#define MAX_DRIVES 4
#define MAX_LINES 17   /* serial lines; the first is the console */
#define PRINTER_LINE 4 /* those after it are only ever terminals, and have small buffers */
#define MAX_PATH 1024 /* terminator included */
#define MAX_PID 30000

/* Users from this one up share the machine, so none may fill the table of processes. */
#define FIRST_RATIONED_UID 200
#define PROCESS_RATION 12
#define UNRATIONED_SLOTS 3

#define PAGE_SIZE 8192 /* characters; the unit in which memory is handed out */
#define MAX_PAGES 480

#define CACHE_PAGES 40   /* of disk blocks */
#define CACHE_BUCKETS 32 /* this and the next four are powers of two */
#define INODE_BUCKETS 64
#define CACHED_NAMES 256
#define TTY_INPUT_SIZE 2048 /* also the longest line that can be typed */
#define TTY_OUTPUT_SIZE 2048

#define COMMAND_SIZE 48 /* how much of a command line ps can show */
#define TIME_SLICE 3    /* ticks */
#define SYNC_SECONDS 30
