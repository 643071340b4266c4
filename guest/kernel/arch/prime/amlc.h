/* The AMLC, a board of serial lines. Its line 0 is the kernel's line 1. */
#pragma once

#include <stdbool.h>

extern bool amlc_present;

void amlc_start(void);
void amlc_start_lines(int count); /* those of the first `count` that are not yet started */
void amlc_serve(void);

/* As the serial_ functions of arch.h. */
void amlc_listen(int line, bool on);
int amlc_receive(int line);
unsigned amlc_send(int line, const char *text, unsigned count);
