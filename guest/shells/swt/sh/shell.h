/* The shell's levels, and the life of a command: read, expanded, parsed, run. */
#pragma once
#include "channel.h"
#include <arena.h>
#include <pathname.h>
#include <setjmp.h>
#include <words.h>

#define MAX_LEVELS 10

typedef struct {
    Channel *in[PORTS], *out[PORTS];
} Ports;

/* The terminal, a command file, a function call, a compound node, a `repeat` or an `sh`. */
typedef struct {
    int number;       /* the terminal's is 1 */
    Channel *source;  /* NULL if the commands are just `text` */
    const char *text; /* of a function call or a compound node */
    char **arguments; /* from the command's name on; NULL if there are none */
    Ports defaults;
    struct Variable *variables;
    bool finished;
    jmp_buf recovery;

    Text line;          /* the last one read, and any nets put back */
    size_t line_at;     /* where its nets that have yet to run start */
    off_t line_offset;  /* where it was in the source */
    Text last_label;    /* what `goto` last found */
    off_t label_offset; /* the line that had it */

    /* These last as long as the net. */
    Text net;
    Arena arena;
    ArenaMark empty_arena;
    Channel *channels;
    struct Compound *compounds;
    Ports ports; /* of the node that is running */
    pid_t child; /* its process, until that has been waited for */
    int child_status;
} Level;

/* level.c */
extern Level levels[MAX_LEVELS], *level;
extern Channel standard_channels[3];
void enter_first_level(void);
/* Runs the level's commands to their end. False if an error stopped them. */
bool interpret(void);
/* These run commands at a new level, whose default ports are the running node's. */
bool try_level(Channel *source, const char *text, char **arguments);
void run_level(Channel *source, const char *text, char **arguments); /* passes an error on */
#define levels_are_full() (level->number == MAX_LEVELS)
/* A temporary that is closed when the net ends. */
Channel *new_channel(void);
#define net_alloc(size) arena_alloc(&level->arena, size)
#define net_copy(s, count) arena_strndup(&level->arena, s, count)

/* errors.c. An error ends every level up to the nearest that reads a terminal. */
void tell(const char *format, ...); /* to the terminal, whatever the ports are */
_Noreturn void abandon(void);
_Noreturn void fail(const char *format, ...);
_Noreturn void fail_at(const char *text, const char *place, const char *message);

/* scan.c */
enum {
    QUOTES = 1,
    BRACES = 2,
    BRACKETS = 4,
    PARENS = 8,
    SEMICOLON = 16,
    COMMENT = 32,
    BLANKS = 64,
    CONNECTORS = 128 /* , | > */
};
extern int character_class[256];
void prepare_scanner(void);
/* These return the end of the string if they find nothing. */
const char *find_unquoted(const char *s, int classes);
const char *closing_brace(const char *open);
const char *find_outside_braces(const char *s, int classes);
const char *find_net_end(const char *s);

/* source.c */
/* Puts the level's next net in level->net. False at the end of its commands. */
bool next_net(void);
/* Makes these the next nets. */
void put_back(const char *nets);
void discard_line(void);
/* Leaves only its first net in level->net, and puts the others back. */
void split_net(void);
#define reads_terminal(at) ((at)->source && (at)->source->kind == CHANNEL_TERMINAL)

/* expand.c. They rewrite level->net; true if they changed it. */
void check_braces(void);
bool expand_calls(void);
bool expand_iteration(void);

/* locate.c */
void run_command(char **words);
/* False if there is no such file. */
bool run_file(const char *pathname, char **words);

/* program.c */
/* These fail if the program does. A foreign one, another world's shell, gets its own terminal
 * keys and only the three usual descriptors; it runs in `directory` unless that is NULL. */
void run_program(const char *path, char **words);
void run_foreign(const char *path, char **words, const char *directory);
void kill_child(void);
#define OTHER_WORLD "/bin/pwb"

/* server.c */
/* Answers one request of the program interface. False when there will be no more. */
bool serve_request(Channel *requests, Channel *replies);
