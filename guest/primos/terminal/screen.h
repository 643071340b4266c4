/* What is written to the terminal, which in a job is descriptor 2. */
#pragma once
#include "../machine/arguments.h"

extern bool is_job;
extern bool is_muted;
/* If set, it is called before anything is written. */
extern void (*before_showing)(void);

/* A character goes as it is, and may wait for screen_flush. */
void show(int c);
void screen_flush(void);
/* A message of ours. A newline in it starts a line. */
void say(const char *format, ...);

/* Whether output goes to the terminal, as well as to any log. */
void use_terminal(bool is_used);

/* TNOUA, TNOU, TONL, T1OU, T1OB and COMO$$ */
Entry write_text, write_line, write_newline, write_character, write_byte, control_log;
