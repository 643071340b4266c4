/* The program interface of the Software Tools shell: its commands and variables, from C.
 *
 * Each call is a request to the shell that started this program. If there is none, `shell` and
 * `subsys` start one, and the others fail. docs/shells/swt.md gives the protocol.
 */
#pragma once
#include <stdbool.h>

#define SWT_OK 0
#define SWT_ERR (-1) /* also stands for the original's EOF */

/* The descriptors that the shell gives a program, beyond ports 0, 1 and 2. */
#define SWT_STDIN2 3
#define SWT_STDOUT2 4
#define SWT_STDIN3 5
#define SWT_REQUESTS 6
#define SWT_REPLIES 7
/* In the environment of a program that has them: the shell's process number. */
#define SWT_PID_VARIABLE "SWT_PID"

typedef enum {
    SWT_RUN_FILE = 'f',
    SWT_RUN_TEXT = 'c',
    SWT_DELETE = 'd',
    SWT_DUMP = 'u',
    SWT_GET = 'g',
    SWT_LEVEL = 'l',
    SWT_MAKE = 'm',
    SWT_PUT = 'p',
    SWT_RESTORE = 'r',
    SWT_SAVE = 's',
    SWT_SCAN = 'n',
} SwtRequest;

/* These run commands, from an open file or a string, at a new level with this program's ports. */
int shell(int fd);
int subsys(const char *command);

/* Stores what fits of the value, and returns the length stored. */
int svget(const char *name, char *value, int size);
/* As `set` and `declare`. They return the variable's level. */
int svput(const char *name, const char *value);
int svmake(const char *name, const char *value);
void svdel(const char *name);
/* Returns the shell's level, and stores it too unless `level` is NULL. */
int svlevl(int *level);
/* Gives the next name declared `offset` levels up, and its length. Zero info[0] at first. */
int svscan(char *name, int size, int info[3], int offset);
void svdump(int fd);
/* As `vars -s` and `vars -r`. */
int svsave(const char *file, bool trace);
int svrest(const char *file, bool trace);
