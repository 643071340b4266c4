#pragma once

#define MESSAGES (SIXTH ? 1 : 2)
#define STATUS_MISUSED (SIXTH ? 9 : 1)

/* In the order of their names in parse.c. */
typedef enum {
    PRINT,
    NAME,
    PERM,
    TYPE,
    LINKS,
    USER,
    GROUP,
    SIZE,
    INUM,
    ATIME,
    MTIME,
    NEWER,
    UNUM,
    EXEC,
    OK,
    AND,
    OR,
    NOT,
} Kind;

typedef struct Node {
    Kind kind;
    struct Node *left, *right;
    char **words; /* the arguments; those of EXEC and OK end with NULL */
    int sign;     /* '+' or '-' if one stood before the number */
    long number;
} Node;

/* Exits with a message if the expression is bad. */
Node *parse_expression(char **words);
