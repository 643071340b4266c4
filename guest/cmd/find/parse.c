#include "find.h"
#include <alloc.h>
#include <ctype.h>
#include <edition.h>
#include <grp.h>
#include <message.h>
#include <pwd.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MAX_NESTING 50

static const char *const names[] = {
    "-print", "-name", "-perm",  "-type",  "-links", "-user", "-group",
    "-size",  "-inum", "-atime", "-mtime", "-newer", "-unum", "-exec", "-ok",
};

static char **next;

static Node *parse_or(void);

static bool at(const char *word)
{
    return *next && strcmp(*next, word) == 0;
}

static bool accept(const char *word)
{
    bool present = at(word);
    next += present;
    return present;
}

static _Noreturn void bad_option(const char *word, const char *following)
{
    quit(MESSAGES, STATUS_MISUSED,
         BY_EDITION("Bad option: \"%s\" \"%s\"", "bad option < %s >", "find: bad option %s"), word,
         following ? following : "");
}

static const char *take(void)
{
    if (!*next)
        quit(MESSAGES, STATUS_MISUSED, SEVENTH ? "find: incomplete statement" : "Incomplete statement");
    return *next++;
}

static Node *new_node(Kind kind, Node *left, Node *right)
{
    Node *node = xmalloc(sizeof *node);
    *node = (Node){.kind = kind, .left = left, .right = right, .words = next};
    return node;
}

static long parse_id(Kind kind, const char *word)
{
    const struct passwd *user = kind == USER ? getpwnam(word) : NULL;
    const struct group *group = kind == GROUP ? getgrnam(word) : NULL;
    if (!user && !group && !isdigit(*word))
        quit(MESSAGES, STATUS_MISUSED,
             BY_EDITION("Cannot find user \"%s\"", "Cannot find %s name", "find: cannot find %s name"),
             SIXTH ? word : names[kind]);
    return user ? user->pw_uid : group ? group->gr_gid : atoi(word);
}

static long parse_type(const char *word)
{
    static const char letters[] = "bcdf";
    static const mode_t types[] = {S_IFBLK, S_IFCHR, S_IFDIR, S_IFREG};
    const char *place = strlen(word) == 1 ? strchr(letters, *word) : NULL;
    if (!place)
        die(1, "find: bad type %s", word);
    return types[place - letters];
}

static void parse_value(Node *node, const char *word)
{
    if (node->kind == USER || node->kind == GROUP) {
        node->number = parse_id(node->kind, word);
    } else if (node->kind == TYPE) {
        node->number = parse_type(word);
    } else if (node->kind == NEWER) {
        struct stat status;
        if (stat(word, &status) < 0)
            die(1, "find: cannot access %s", word);
        node->number = status.st_mtime;
    } else if (node->kind != NAME) {
        if (*word == '+' || *word == '-')
            node->sign = *word++;
        node->number = strtol(word, NULL, node->kind == PERM ? 8 : 10);
    }
}

static Node *parse_test(void)
{
    const char *name = take();
    int kind = PRINT;
    while (strcmp(name, names[kind]) != 0) {
        if (++kind > OK)
            bad_option(name, *next);
    }
    Node *node = new_node(kind, NULL, NULL);
    if (kind == EXEC || kind == OK) {
        do
            take();
        while (!at(";"));
        *next++ = NULL;
    } else if (kind != PRINT) {
        parse_value(node, take());
    }
    return node;
}

/* primary: '!' primary | '(' or ')' | test */
static Node *parse_primary(void)
{
    static int depth;
    if (++depth > MAX_NESTING)
        die(1, "find: expression too deep");
    Node *node;
    if (accept("!")) {
        node = new_node(NOT, parse_primary(), NULL);
    } else if (accept("(")) {
        node = parse_or();
        if (!accept(")"))
            bad_option(*next ? *next : "", NULL);
    } else {
        node = parse_test();
    }
    depth--;
    return node;
}

/* and: primary ([-a] primary)* */
static Node *parse_and(void)
{
    Node *node = parse_primary();
    while (accept("-a") || (*next && !at("-o") && !at(")")))
        node = new_node(AND, node, parse_primary());
    return node;
}

/* or: and (-o and)* */
static Node *parse_or(void)
{
    Node *node = parse_and();
    while (accept("-o"))
        node = new_node(OR, node, parse_and());
    return node;
}

Node *parse_expression(char **words)
{
    next = words;
    Node *node = parse_or();
    if (*next)
        quit(MESSAGES, STATUS_MISUSED, SEVENTH ? "find: missing conjunction" : "Missing conjunction");
    return node;
}
