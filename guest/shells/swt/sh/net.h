/* A net, parsed. All of it lives in the level's arena. */
#pragma once
#include "shell.h"

#define MAX_NODES 32 /* a node has a bit in a long */
#define COMPOUND_NAME "^cn/%d"

typedef enum { LINK_PIPE, LINK_FROM, LINK_SOURCE, LINK_TOWARD, LINK_APPEND } LinkKind;

/* A pipe connection or a redirector. Nodes and ports count from 1; 0 is absent or defaulted. */
typedef struct Link {
    struct Link *next;
    LinkKind kind;
    int writer, out_port;
    int reader, in_port;
    const char *name; /* a pathname, or the label that a pipe leads to */
    Channel *channel;
} Link;

typedef struct Node {
    struct Node *next;
    int number;
    char **words;
    Link *in[PORTS], *out[PORTS];
    unsigned long reaches; /* the nodes that its output flows to, however far */
    bool has_run;
} Node;

typedef struct {
    Node *nodes;
    int count;
    Link *links;
} Net;

/* A compound node is a word like ^cn/1, which names its text. */
typedef struct Compound {
    struct Compound *next;
    int number;
    char name[12];
    const char *text;
} Compound;

typedef enum { TOKEN_END, TOKEN_COMMA, TOKEN_LINK, TOKEN_LABEL, TOKEN_WORD } TokenKind;

typedef struct {
    TokenKind kind;
    char *text;
    Link *link; /* with only what the token itself says */
} Token;

/* lex.c */
extern Token token;
void start_tokens(const char *net);
void next_token(void);
_Noreturn void syntax_error(const char *message);

/* parse.c */
void parse_net(Net *net, const char *text);

/* ports.c */
Node *node_numbered(const Net *net, int number);
void assign_ports(Net *net);
void open_ports(Node *node);
void close_ports(Node *node);

/* execute.c */
void execute_net(Net *net);
