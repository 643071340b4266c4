/* From characters to a tree. */
#pragma once

#include "shell.h"

/* input.c. A source shows one line at a time, so that prompts, -v and line numbers cost nothing
 * for each character. */
typedef struct {
    const char *next, *end; /* the rest of the line; a NUL follows if it has no newline */
    const char *limit;      /* of what has been read */
    int fd;                 /* -1 for a text, and after the end of a file */
    char *buffer;
    int size;
    int step;     /* how much may be read at once; 0 until that is known */
    int newlines; /* up to `end` */
    bool in_line; /* the last character shown was not a newline */
    bool is_main; /* -v applies */
    Variable *prompt, *second_prompt;
} Source;

extern Source source;
void source_from_text(const char *text);
void source_from_file(int fd, char *buffer, int size);
/* Leaves the file's pointer just after what has been used, for commands that share it. */
void return_unread_input(void);
void discard_line(void);
int line_number(void);

/* These give 0 at the end. NULs in the input are dropped. */
int read_next_line(void);
#define read_char() (source.next < source.end ? *source.next++ & 0377 : read_next_line())
/* Also joins continued lines, and adds ESCAPED to a character that a backslash quotes. Between
 * quotes only \, $, ` and the `closer` can be; outside them pass 0. */
#define ESCAPED 0400
int read_escaped(int closer);

/* lex.c. Any other token is an operator or newline, and is its own character. */
enum { END_OF_INPUT = 0, WORD = 01000, DOUBLED = 02000 };
#define AND (DOUBLED | '&')
#define OR (DOUBLED | '|')
#define END_OF_ARM (DOUBLED | ';')
#define APPEND (DOUBLED | '>')
#define DOCUMENT (DOUBLED | '<')

typedef struct {
    int kind;
    /* A WORD is left as marked text: double quotes stand for both kinds, and a backslash marks
     * the next character as quoted. */
    Buffer text;
    bool plain;
    int fd;        /* the digit before a redirection, or -1 */
    bool modified; /* the & of <& and >&, or the - of <<- */
} Token;

extern Token token;
void lex_start(void);
void advance(void);
void add_marked(int c);
_Noreturn void syntax_error(void);

/* parse.c */
/* The commands up to a newline, and any lines that they need. Sets `ended` after the last. */
Command *parse_line(bool *ended);
Command *parse_all(void);
Command *parse_text(const char *text);

/* word.c */
Word *compile_token(void);
Part *compile_parts(const char *marked);
Part *compile_document(const char *marked);

/* document.c */
extern Document *unread_documents;
extern int overflow_files;
/* Notes a here-document whose terminator is the present token. */
Document *expect_document(bool strips_tabs);
void read_documents(void);
/* A descriptor from which the document can be read, substituted. */
int open_document(const Document *document);
/* Closes the files of documents that were read since overflow_files was `count`. */
void close_overflow_files(int count);
