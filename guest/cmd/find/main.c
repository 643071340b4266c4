/* find path ... expression */
#include "find.h"
#include <dirent.h>
#include <edition.h>
#include <fdio.h>
#include <path.h>
#include <pattern.h>
#include <stdlib.h>
#include <string.h>

#define SECONDS_A_DAY 86400L

static Node *expression;
static time_t now;
static struct stat file; /* the one being tested */

static bool compare(long value, const Node *node)
{
    if (node->sign == 0)
        return value == node->number;
    return node->sign == '+' ? value > node->number : value < node->number;
}

/* As in the shell, a leading dot must be matched explicitly. */
static bool name_matches(const char *pattern, const char *name)
{
    return (*name != '.' || *pattern == '.') && pattern_match(pattern, name);
}

static bool execute(const Node *node, const char *path)
{
    fflush(stdout);
    if (node->kind == OK) {
        dprintf(MESSAGES, BY_EDITION("%s ... %s ...? ", "< %s ... %s ... > ?   ", "< %s ... %s >?   "),
                node->words[0], path);
        if (!read_yes())
            return false;
    }
    StringList command = {0};
    for (char **word = node->words; *word; word++)
        strlist_add(&command, strcmp(*word, "{}") == 0 ? path : *word);
    int status = run_child(command.items, PWB ? report_not_run : NULL, 1);
    strlist_free(&command);
    return status == 0;
}

static long measure(Kind kind)
{
    switch (kind) {
    case TYPE:
        return file.st_mode & S_IFMT;
    case LINKS:
        return file.st_nlink;
    case USER:
    case UNUM:
        return file.st_uid;
    case GROUP:
        return file.st_gid;
    case SIZE:
        return SIXTH ? file.st_size >> 9 : blocks_for_size(file.st_size);
    case INUM:
        return file.st_ino;
    default:
        return (now - (kind == ATIME ? file.st_atime : file.st_mtime)) / SECONDS_A_DAY;
    }
}

static bool holds(const Node *node, const char *path)
{
    switch (node->kind) {
    case AND:
        return holds(node->left, path) && holds(node->right, path);
    case OR:
        return holds(node->left, path) || holds(node->right, path);
    case NOT:
        return !holds(node->left, path);
    case PRINT:
        puts(path);
        return true;
    case NAME:
        return name_matches(node->words[0], path_base(path));
    case PERM:
        return (file.st_mode & (node->sign == '-' ? node->number : SIXTH ? 03777 : 07777)) == node->number;
    case NEWER:
        return file.st_mtime > node->number;
    case EXEC:
    case OK:
        return execute(node, path);
    default:
        return compare(measure(node->kind), node);
    }
}

static void fail(const char *format, const char *path)
{
    if (SIXTH)
        fflush(stdout);
    say(MESSAGES, format, path);
}

static void visit(const char *path)
{
    if (stat(path, &file) < 0) {
        fail(BY_EDITION("--bad status %s", "--bad status < %s >", "find: bad status-- %s"), path);
        return;
    }
    holds(expression, path);
    StringList names = {0};
    if (S_ISDIR(file.st_mode) && !list_directory(path, &names))
        fail(BY_EDITION("--cannot open %s", "--cannot open < %s >", "find: cannot open %s"), path);
    for (size_t i = 0; i < names.count; i++) {
        char *inside = path_join(path, names.items[i]);
        visit(inside);
        free(inside);
    }
    strlist_free(&names);
}

static bool starts_expression(const char *word)
{
    return *word == '-' || strcmp(word, "(") == 0 || strcmp(word, "!") == 0;
}

int main(int argc, char **argv)
{
    int paths_end = 1;
    while (paths_end < argc && !starts_expression(argv[paths_end]))
        paths_end++;
    if (paths_end == 1 || paths_end == argc)
        quit(MESSAGES, STATUS_MISUSED, SIXTH ? "Insufficient args" : "Usage: find path-list predicate-list");
    expression = parse_expression(argv + paths_end);
    now = time(NULL);
    for (int i = 1; i < paths_end; i++)
        visit(argv[i]);
    return 0;
}
