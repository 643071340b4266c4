/* The test command, which is a program and is also built into Bourne's shell. */
#pragma once

typedef enum {
    TEST_SEVENTH_EDITION,
    TEST_PWB, /* adds -x -c -b -u -g -k, and -f means a regular file */
} TestEdition;

/* Returns the command's status. If argv[0] is `[`, the last word must be `]`. */
int test_command(char **argv, TestEdition edition);
