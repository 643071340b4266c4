/* A mailbox is a row of letters. Each begins with a line `From sender date', its postmark. */
#pragma once
#include <stdbool.h>
#include <stdio.h>
#include <text.h>

typedef struct {
    bool oldest_first, print_all, interrupt_quits;
    const char *mailbox;
} Reading;

bool is_postmark(Text *line);
/* Opens a file to add to it, and makes it if need be. -1 if it cannot. */
int open_to_append(const char *path);

/* These return the command's status. */
int send_mail(const char *sender, char **recipients);
int read_mail(const Reading *how);
