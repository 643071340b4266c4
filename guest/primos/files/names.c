#include "names.h"

#include <ctype.h>
#include <dirent.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>

#include "../system/codes.h"

#define ORIGINAL "/swt"
#define THE_DIRECTORY_ITSELF (-1) /* as the first word of a name */

char current_directory[PATH_SIZE], home_directory[PATH_SIZE];
static char first_directory[PATH_SIZE];
const char *variables_directory = "/etc/site84/vars", *temporary_directory = "/tmp";

void names_start(void)
{
    char *directory = working_directory();

    strlcpy(first_directory, directory ? directory : "/tmp", PATH_SIZE);
    strcpy(home_directory, strcpy(current_directory, first_directory));
    free(directory);
}

static bool is_partition(const char *path)
{
    return !strchr(path + 1, '/') || strcmp(path, variables_directory) == 0 || strcmp(path, temporary_directory) == 0;
}

/* A blank ends a name; a password may follow it. */
static unsigned name_length(const char *name)
{
    const char *c = name;

    for (; *c > ' ' && *c != '>'; c++) {
        if (!isalpha(*c) && !isdigit(*c) && !strchr("#$&*-._", *c))
            return 0;
    }
    return c - name;
}

/* PRIMOS knows no small letters, so a file of ours whose name has capitals must be searched for. */
static bool find_in_any_case(char *path, char *name, struct stat *status)
{
    char folded[NAME_MAX + 1];
    const struct dirent *entry = NULL;

    if (strncmp(path, ORIGINAL "/", strlen(ORIGINAL "/")) == 0 || strncmp(path, "/tmp/", strlen("/tmp/")) == 0 ||
        strncmp(path, "/usr/spool/", strlen("/usr/spool/")) == 0)
        return false;
    name[-1] = '\0';
    DIR *directory = opendir(*path ? path : "/");
    name[-1] = '/';
    if (!directory)
        return false;
    while ((entry = readdir(directory)) != NULL) {
        if (((*entry->d_name ^ *name) & ~040) == 0 && strcmp(to_small_letters(strcpy(folded, entry->d_name)), name) == 0)
            break;
    }
    if (entry)
        strcpy(name, entry->d_name);
    closedir(directory);
    return entry && stat(path, status) == 0;
}

int find_in(char *path, const char *name, struct stat *status)
{
    unsigned length = name_length(name), used = strlen(path);
    char *last = path + used + (used > 1);

    if (length == 0 || length > NAME_LENGTH || used + NAME_MAX + 2 > PATH_SIZE)
        return E_BAD_NAME;
    if (length > NAME_MAX)
        length = NAME_MAX;
    memcpy(last, name, length);
    last[length] = '\0';
    to_small_letters(last);
    if (*last == '.' && path_is_dots(last))
        return E_BAD_NAME;
    /* A partition's root is called MFD, and is listed in itself. */
    if (*last == 'm' && strcmp(last, "mfd") == 0 && is_partition(path))
        *last = '\0';
    else
        last[-1] = '/';
    if (stat(path, status) == 0)
        return 0;
    int code = code_of_errno();
    return code == E_NOT_FOUND && find_in_any_case(path, last, status) ? 0 : code;
}

int find_named(const Argument *name, const Argument *length, char *path, struct stat *status)
{
    char text[NAME_SIZE];

    strcpy(path, current_directory);
    if (get(*name) == THE_DIRECTORY_ITSELF)
        return stat(path, status) == 0 ? 0 : code_of_errno();
    return find_in(path, get_text(name->at, get(*length), text, sizeof text), status);
}

/* Partition * is the current one. */
static int find_partition(const char *name, char *path, struct stat *status)
{
    char folded[sizeof "vars>"];

    strlcpy(folded, name, sizeof folded);
    to_small_letters(folded)[strcspn(folded, ">")] = '\0';
    if (strcmp(folded, "vars") == 0) {
        strcpy(path, variables_directory);
    } else if (strcmp(folded, "tmp") == 0) {
        strcpy(path, temporary_directory);
    } else if (*name == '*' || *name == '>') {
        strcpy(path, *name == '*' ? current_directory : "/");
        path[1 + strcspn(path + 1, "/")] = '\0';
    } else {
        return find_in(strcpy(path, "/"), name, status);
    }
    return stat(path, status) == 0 ? 0 : code_of_errno();
}

/* A top directory of any partition. */
static int find_top(const char *name, char *path, struct stat *status)
{
    int code = find_in(strcpy(path, ORIGINAL), name, status);

    return code == E_NOT_FOUND ? find_in(strcpy(path, "/usr"), name, status) : code;
}

int find_tree(const char *tree, char *path, struct stat *status)
{
    const char *rest = strchr(tree, '>');
    int code = 0;

    strcpy(path, *tree == '*' && rest ? home_directory : current_directory);
    if (!rest)
        return find_in(path, tree, status);
    if (*tree != '*')
        code = *tree == '<' ? find_partition(tree + 1, path, status) : find_top(tree, path, status);
    for (; rest; rest = strchr(rest + 1, '>')) {
        if (code)
            return code == E_NOT_FOUND ? E_NOT_DIRECTORY : code;
        code = find_in(path, rest + 1, status);
    }
    return code;
}

void to_tree_name(const char *path, char *tree)
{
    to_capitals(strcpy(tree, path));
    *tree = '<';
    for (char *slash = tree; (slash = strchr(slash, '/')) != NULL;)
        *slash = '>';
    if (!strchr(tree, '>'))
        strcat(tree, ">MFD");
}

const char *attach_point(int key)
{
    enum { CURRENT = 2, HOME, FIRST };

    return key == CURRENT ? current_directory : key == HOME ? home_directory : key == FIRST ? first_directory : NULL;
}

/* `code` is from the search for `path`. */
static int attach(int code, const char *path, const struct stat *status, bool is_home)
{
    if (code)
        return code;
    if (!S_ISDIR(status->st_mode))
        return E_NOT_DIRECTORY;
    strcpy(current_directory, path);
    if (is_home)
        strcpy(home_directory, path);
    return 0;
}

enum { SETS_HOME, NAME };

int attach_home(const Argument *a)
{
    (void)a;
    strcpy(current_directory, home_directory);
    return 0;
}

int attach_tree(const Argument *a)
{
    char tree[PATH_SIZE], path[PATH_SIZE];
    struct stat status;

    if (!*get_varying(a[NAME].at, tree, sizeof tree))
        return attach_home(a);
    int code = strchr(tree, '>') ? find_tree(tree, path, &status) : find_top(tree, path, &status);
    return attach(code, path, &status, get(a[SETS_HOME]) & 1);
}

int attach_anywhere(const Argument *a)
{
    char name[NAME_SIZE], path[PATH_SIZE];
    struct stat status;
    int code = find_top(get_varying(a[NAME].at, name, sizeof name), path, &status);

    return attach(code, path, &status, get(a[SETS_HOME]) & 1);
}

int attach_relative(const Argument *a)
{
    char name[NAME_SIZE], path[PATH_SIZE];
    struct stat status;
    int code = find_in(strcpy(path, current_directory), get_varying(a[NAME].at, name, sizeof name), &status);

    return attach(code, path, &status, get(a[SETS_HOME]) & 1);
}

int attach_absolute(const Argument *a)
{
    enum { PARTITION = 1, TOP };
    char name[NAME_SIZE], path[PATH_SIZE];
    struct stat status;
    int code = find_partition(get_varying(a[PARTITION].at, name, sizeof name), path, &status);

    if (!code)
        code = find_in(path, get_varying(a[TOP].at, name, sizeof name), &status);
    return attach(code, path, &status, get(a[SETS_HOME]) & 1);
}

int attach_by_key(const Argument *a)
{
    enum { TEXT, LENGTH, DISK, PASSWORD, KEY };
    enum { IS_RELATIVE = 2, CURRENT_DISK = -1 };
    char name[NAME_SIZE], path[PATH_SIZE];
    struct stat status;
    int key = get(a[KEY]), code;

    if (get(a[TEXT]) == 0)
        return attach_home(a);
    get_text(a[TEXT].at, get(a[LENGTH]), name, sizeof name);
    if (key & IS_RELATIVE)
        code = find_in(strcpy(path, current_directory), name, &status);
    else if (get(a[DISK]) != CURRENT_DISK)
        code = find_top(name, path, &status);
    else if ((code = find_partition("*", path, &status)) == 0)
        code = find_in(path, name, &status);
    return attach(code, path, &status, key & 1);
}
