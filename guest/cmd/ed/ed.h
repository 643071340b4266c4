/* The syntax of ed. The buffer that it works on is the library's: see editor.h. */
#pragma once
#include <editor.h>

/* The addresses before a command. */
typedef struct {
    bool given;
    int first, last;
} Range;

/* main.c */
extern bool verbose;
extern bool warns;     /* of changes that are about to be lost */
extern bool prompting; /* PWB's P */
/* Prints `?` and the message, and abandons the command. */
_Noreturn void fail(const char *message);
/* The same, but with the whole of what is printed given. */
_Noreturn void abandon(const char *notice);
void require(bool condition);
/* Acts on an interrupt or hangup. Called only where the buffer is whole. */
void check_signals(void);
void run_shell(const char *command);

/* input.c: lines come from descriptor 0 or, during a global command, from its list. */
extern const char *cursor; /* what is left of the current line */
bool next_line(void);
bool accept(int c);
/* NULL returns to descriptor 0. */
void read_from_list(const char *list);
bool reading_list(void);

/* address.c */
extern Regex pattern; /* the one most recently given */
/* Reads a pattern, and its closing delimiter unless the line ends first. */
void parse_pattern(int delimiter);
int parse_delimiter(void);
bool parse_address(int *line);
void parse_range(Range *range);

/* files.c */
void file_command(void);
void edit_command(void);
void read_command(int after);
void write_command(const Range *range, const char *mode);
void edit_file(const char *name);
void close_file(void);

/* commands.c */
void run_command(void);
/* The first attempt to throw away changes, by the command `letter`, is an error. */
void protect_changes(int letter);

/* global.c */
void global_command(const Range *range, bool wanted);
/* PWB's G and V, which show each line and read a command for it. */
void interactive_global_command(const Range *range, bool wanted);
