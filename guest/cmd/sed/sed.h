#pragma once
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <text.h>

#define STATUS_TROUBLE 2

typedef enum { NO_ADDRESS, LINE_NUMBER, LAST_LINE, MATCHING_LINE } AddressKind;

typedef struct {
    AddressKind kind;
    long number;
    Regex *regex;
} Address;

typedef struct Command {
    struct Command *next;
    Address first, last;
    bool negated;
    Address guard; /* PWB's g/re/ or v/re/ before the command */
    bool guard_negated;
    bool in_range; /* `first` has been seen, and `last` not yet */
    int letter;
    char *text;             /* a c i: the text; r: the file; : b t: the label;
                               s: the replacement; y: the table */
    struct Command *target; /* b t {: go on after this one; NULL is the end of the script */
    FILE *file;             /* w, and s with that flag */
    Regex *regex;           /* s */
    bool every;             /* s, with the flag g */
    int print;              /* s: the flag p or P, or 0 */
} Command;

/* parse.c. Exits with a message if the script is bad. */
extern bool always_every; /* as if every s had the flag g */
Command *parse_script(const char *script);

/* input.c: the files, read as one. */
extern long line_number;
void start_input(char **names);
bool read_input(Text *line);
bool at_last_line(void);

/* run.c */
extern bool quiet;
void run_script(Command *script);
