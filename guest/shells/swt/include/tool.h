/* What the Subsystem's external commands share. A command that merely complains still succeeds. */
#pragma once
#include <message.h>
#include <pathname.h>
#include <stdio.h>
#include <swt_pattern.h>
#include <words.h>

/* A world that has all of the common commands. */
#define COMMON_BIN "/worlds/bourne/bin/"

/* streams.c */
_Noreturn void usage(const char *synopsis);
/* These take a pathname, which may name a port, and give NULL if it will not open. */
FILE *open_input(const char *pathname);
FILE *open_output(const char *pathname);
FILE *must_open_input(const char *pathname);
/* Leaves a port open, and just after what was used of it, for whoever reads it next. */
void close_input(FILE *input);
void copy_stream(FILE *from, FILE *to);
/* Calls `use` with each pathname that a word stands for: - -2 -3 are ports, and -n, -n2 or -nFILE
 * reads names from there. */
void each_pathname(const char *word, void (*use)(const char *pathname));
/* The same for all the words, or for port 1 if there are none. */
void each_input(char **words, void (*use)(const char *pathname));

/* matching.c */
void compile_or_die(Regex *regex, const char *pattern, const char *complaint);
bool line_matches(Regex *regex, Text *line);

/* translit.c */
typedef struct {
    int map[256];  /* a character, or one of the marks in translit.c */
    int collapsed; /* what a run of unpaired characters becomes, or EOF for nothing */
    bool in_run;
} Transliteration;
/* The sets have been spelt out. */
void prepare_transliteration(Transliteration *how, const Text *from, bool complement,
                             const Text *to);
/* EOF if the character leaves nothing. */
int transliterate(Transliteration *how, int c);

/* directories.c. Only set-uid programs can do these, so the common ones are run. */
bool make_directory(const char *path);
bool remove_directory(const char *path);
