/* The Subsystem's line editor: its command syntax, over the buffer of editor.h. */
#pragma once
#include <editor.h>
#include <tool.h>

#define NO_NAME ' '

/* main.c */
extern const char *cursor; /* in the command */
extern const char *last_error;
extern Text prompt;
_Noreturn void error(const char *explanation);
bool accept(int c);
void expect_end(void);
bool read_input(Text *line);
void check_interrupt(void);

/* address.c */
extern int first, last, addresses;
extern Regex pattern;
void read_addresses(void);
/* -1 if there is none. */
int read_address(void);
/* Supplies the range if none was given, and checks it. */
void default_range(int from, int to);
/* Reads up to and past the delimiter. An empty pattern is the last one again. */
void read_pattern(int delimiter);
int read_mark_name(int otherwise);

/* lines.c: the buffer's changes, keeping each line's mark name and the lines last deleted. */
char *name_of(int line);
/* To be called when lines have come or gone just after `after`. */
void adjust_names(int after);
void insert_line(int after, Text *text);
void delete_lines(int from, int to);
void move_lines(int from, int to, int after);
void undelete(bool replacing);

/* rewrite.c. They return whether to print the result. */
extern bool failed_substitutes_continue;
bool substitute(bool in_global);
bool translit(void);
bool join(void);
void overlay(void);

/* files.c */
extern Text file_name;
void edit_file(const char *name);
/* The name that ends the command, or else the remembered one. */
const char *read_file_name(void);
void read_file(int after, const char *name);
void write_file(const char *name, bool appending);
void escape_to_shell(void);

/* commands.c */
void run_command_line(void);
