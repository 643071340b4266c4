/* What the parser's three files share. */
#pragma once
#include "syntax.h"

/* scan.c: reading characters, and writing nodes. */
extern const char *at;
extern Text output;

void start_scanning(Input *input);
/* Hands over what has been written. */
Code *finish_scanning(void);
_Noreturn void unexpected(void);
bool accept(int c);
void expect(int c);
/* Takes any one character, where the command cannot end with it. */
int take_inner(void);
void skip_blanks(void);
/* Writes what follows a backslash, or what lies between braces. */
void copy_quote(void);

#define emit(c) text_add(&output, (c))
/* A node is known by its offset in the output. */
size_t open_node(int kind);
void close_node(size_t node);
void close_string(size_t node);
/* Makes all that has been written since `start` the body of a new node. */
void wrap_in_node(size_t start, int kind);

/* parse_word.c */
void parse_word(void);
