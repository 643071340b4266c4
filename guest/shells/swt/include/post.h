/* Messages between users, for `mail` and `to`. */
#pragma once
#include <stdbool.h>
#include <text.h>

/* Starts a message with its sender and the time. */
void postmark(Text *message);
/* Adds all of port 1. */
void read_message(Text *message);
/* Appends to the file `name` in a directory. */
bool deliver(const Text *message, const char *directory, const char *name);
