/* Shell variables. Each level has its own, and sees those of the levels that called it. */
#pragma once
#include "shell.h"

typedef struct Variable {
    struct Variable *next;
    char *value;
    char name[1]; /* as long as need be */
} Variable;

/* variables.c */
Variable *find_at(const Level *at, const char *name);
/* NULL if there is no such variable. */
const char *value_of(const char *name);
/* These decode mnemonics, and return the variable's level. */
int set_variable(const char *name, const char *value);
int declare_variable(const char *name, const char *value);
void forget_variable(const char *name);
void forget_level(void);
void dump_variables(Text *to);

/* mnemonic.c */
/* The character that a name such as "esc" stands for, or -1. */
int mnemonic_character(const char *name, size_t length);
void decode_mnemonics(char *value); /* in place */
void add_encoded(Text *to, const char *value);

/* profile.c: files of variables. */
bool save_variables(const char *pathname, bool trace);
bool restore_variables(const char *pathname, bool trace);
/* Replaces a file, but leaves it as it was if the new one cannot be written whole. */
bool replace_file(const char *pathname, bool (*write_contents)(int fd));
/* Opens a file for as long as the net lasts; NULL if it cannot be. */
Channel *open_channel(const char *pathname);
