/* Converts a PWB 1.0 command file a line at a time: words.c splits the line and rewrites its
 * words, commands.c rewrites its commands, and main.c follows the blocks that span lines. */
#pragma once
#include <stdbool.h>
#include <text.h>

/* main.c */
/* Something on this line will not do quite the same, though it is converted. */
void warn(const char *reason);
/* The line has no equivalent, and becomes a comment. */
void refuse(const char *reason);

/* words.c. A word keeps its quotes, and an operator is a word of its own. */
typedef struct {
    char **next, **end;
} Words;

extern Text out; /* the converted line */
extern bool has_shifted;
/* False if a quote is left open. The words last until the next call. */
bool split_line(const char *line, Words *words);
bool is_empty(const Words *words);
bool at(const Words *words, const char *word);
bool accept(Words *words, const char *word);
/* `choices` has a blank before and after each. */
bool is_one_of(const char *word, const char *choices);
void emit(const char *s);
void emit_comment(const char *text);
/* Bourne's name for a variable that is being assigned. */
const char *assigned_name(int letter);
/* Converts the reference whose name starts at `name`, and returns what follows it. */
const char *emit_variable(const char *name);
void emit_word(const char *word);
/* The same, but it stays one word whatever its variables hold. */
void emit_single_word(const char *word);
/* Also does what PWB's echo would with backslashes. True if it met \c, which ends the output. */
bool emit_echo_word(const char *word);
/* Each word goes after a blank. */
void emit_words(Words *words);

/* commands.c */
typedef struct {
    bool expected;
    bool is_editor_script; /* it ends after a line `q', which has no mark */
    bool strips_tabs;
    int marker; /* what stands for $, or 0 */
    Text mark;
} Document;

extern Document document; /* the lines that a command on this one will read */
void convert_list(Words *words);
/* Converts the expression at the front of `words` into a command. */
void convert_condition(Words *words);
