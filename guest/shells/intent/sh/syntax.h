/* Parsed commands. A tree of pointers would be several times the size of its text, so a node is a
 * run of characters: its kind, its whole length in two more, and its body. */
#pragma once
#include <stdbool.h>
#include <text.h>

typedef const char *Node;

#define NODE_HEADER 3
#define kind_of(node) ((node)[0])
#define body_of(node) ((node) + NODE_HEADER)
#define after(node) ((node) + (((node)[1] & 0377) | (node)[2] << 8))

/* Each with its body. A list is a row of commands. */
enum {
    /* Words, and the pieces of words */
    TEXT,      /* a string */
    VARIABLE,  /* its name */
    EXPANSION, /* a VARIABLE or nothing, then MODIFIERs */
    WORD,      /* pieces */
    GLOB_WORD, /* pieces, some of them WILDCARDs */
    WILDCARD,  /* a string of pattern syntax */
    MODIFIER,  /* words */
    /* Redirections. MODE is one of those below. */
    OPENING,     /* MODE, descriptor, word */
    DUPLICATION, /* MODE, descriptor, the one copied */
    CLOSING,     /* MODE, descriptor */
    PIPES,       /* triples of main descriptor, MODE, other descriptor; alone, for a `|` */
    COPROCESS,   /* PIPES, list */
    /* Commands: words and redirections */
    COMMAND,
    FEEDER, /* one that a `|` follows */
};

enum { READING = 1, WRITING = 2, BOTH_WAYS = 3, APPENDING = WRITING | 4 };

/* classes.c */
enum { SPECIAL = 1, ENDS_WORD = 2, STOPS_QUOTE = 4, REPEAT_SIGN = 8, GLOB_SIGN = 16 };
extern const char classes[256];
#define is_a(class, c) (classes[(c) & 0377] & (class))

/* Text on its way to the parser. */
typedef struct Input {
    const char *at;
    /* Points `at` to one more line, with its newline. NULL if all the text is there already. */
    void (*refill)(struct Input *input, bool unfinished);
    const char *name; /* of the script, for messages; or NULL */
    int line;
} Input;

/* A parsed list. Its nodes follow it. */
typedef struct Code {
    Node end;
    int holds;
    struct Code *inner;   /* those of its quoted texts that have been run */
    struct Code *sibling; /* among those */
    const char *source;   /* which text this is */
} Code;

#define start_of(code) ((Node)((code) + 1))

/* parse.c: the caller has the one hold on the result. */
Code *parse_text(const char *text);
/* A line, and the further ones that it needs. NULL at the end of the input. */
Code *parse_line(Input *input);

/* code.c */
void release_code(Code *code);
/* This takes over a hold. If `final`, the process has nothing left to do afterwards. */
long run_code(Code *code, bool final);
long run_text(const char *text);
/* parse_text, for what will be kept to be run again. */
Code *parse_to_keep(const char *text);
void forget_idle_code(void);

/* execute.c */
long run_list(Node start, Node end, bool final);
/* Runs the part of a pipeline from `first` up to `end`, and ends the process. */
_Noreturn void run_feeders(Node first, Node end);
