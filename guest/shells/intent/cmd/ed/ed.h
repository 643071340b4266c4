/* The ed of section 2.2 of the guide. The buffer is the library's: see editor.h. */
#pragma once
#include <editor.h>

/* main.c */
extern bool silent, prompting, explaining;
extern const char *last_error;
extern const char *cursor; /* what is left of the line being read */
/* Abandons the command. The reason is for `h`. */
_Noreturn void fail(const char *reason);
void check_interrupt(void);
bool next_line(void);
bool accept(int c);
void skip_blanks(void);
_Noreturn void quit(void);
/* While a global command runs, the rest of its list, each line with its newline; else NULL. */
extern const char *global_list;

/* address.c */
typedef struct {
    int given; /* how many addresses */
    int first, last;
} Range;

int parse_number(void);
bool parse_address(int *line);
void parse_range(Range *range);

/* pattern.c and match.c: basic regular expressions. The library's cannot repeat a group. */
/* Reads one up to its delimiter, which is left. An empty one means the last. */
void parse_pattern(int delimiter);
extern int pattern_groups;
bool line_matches(int line);
/* The leftmost, longest match that begins at or after `from`. */
bool find_match(const Text *line, const char *from, RegexMatch *match);

/* commands.c */
void run_command(void);
/* To be called just before a command changes the buffer. */
void begin_change(void);
void forget_undo(void);
int parse_delimiter(void);

/* print.c */
enum { PLAINLY = 1, NUMBERED = 2, VISIBLY = 4 };
extern int suffix; /* how to print the current line after the command, or 0 */
int style_of(int letter);
bool accept_suffix(void);
/* Reads the suffixes, which must end the line. */
void parse_suffix(void);
void print_lines(int first, int last, int style);

/* substitute.c */
void substitute_command(const Range *range);

/* files.c: the argument is at `cursor`. */
void edit_command(void);
void file_command(void);
void read_command(int after);
void write_command(const Range *range);
void shell_command(void);
void close_file(void);
