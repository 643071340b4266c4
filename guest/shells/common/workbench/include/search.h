/* Where commands are looked for, and what is said when they are not found. */
#pragma once

typedef struct {
    const char *path;  /* directories, parted by colons */
    const char *shell; /* for command files */
} Search;

const char *login_directory(void);

/* The first two lines of .path in the login directory, or the defaults. */
void read_search(Search *search);

/* Words for the errno that exec_command leaves. */
const char *exec_failure(void);
