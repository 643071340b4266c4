#include "lent.h"

#include <dirent.h>
#include <lending.h>
#include <message.h>
#include <path.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <sys/wait.h>
#include <unistd.h>

#define LAST_SECTION 8

bool command_is_lent(const char *name)
{
    char *in_bin = path_join("/bin", name), *in_usr = path_join("/usr/bin", name);
    bool is_lent = file_is_lent(access(in_bin, F_OK) == 0 ? in_bin : in_usr);
    free(in_bin);
    free(in_usr);
    return is_lent;
}

/* A page's file is its name, a dot, its section and perhaps a letter. */
static char *find_page(const char *manual, const char *name, int section)
{
    char directory[32], *page = NULL;
    StringList files = {0};
    size_t length = strlen(name);
    snprintf(directory, sizeof directory, "%s/man%d", manual, section);
    list_directory(directory, &files);
    for (size_t i = 0; i < files.count && !page; i++) {
        if (strncmp(files.items[i], name, length) == 0 && files.items[i][length] == '.')
            page = path_join(directory, files.items[i]);
    }
    strlist_free(&files);
    return page;
}

/* The Sixth Edition kept its macros with its pages. */
static char *macros(const char *manual)
{
    char *beside = path_join(manual, "man0/naa");
    if (access("/usr/lib/tmac/tmac.an", R_OK) == 0)
        return "-man";
    return access("/usr/lib/tmac.a", R_OK) == 0 ? "-ma" : beside;
}

static void format(const char *manual, char *page)
{
    fflush(stdout);
    if (fork() == 0) {
        char *words[] = {"nroff", macros(manual), page, NULL};
        execv("/usr/bin/nroff", words);
        execv("/bin/nroff", words);
        complain("man: there is no nroff, so this is the page's source");
        execl("/bin/cat", "cat", page, NULL);
        _exit(1);
    }
    wait(NULL);
}

bool print_lent_page(const char *name, int section)
{
    static const char *const manuals[] = {"/usr/man", "/usr/doc/man"};
    for (size_t i = 0; i < sizeof manuals / sizeof *manuals; i++) {
        for (int tried = section ? section : 1; tried <= (section ? section : LAST_SECTION); tried++) {
            char *page = find_page(manuals[i], name, tried);
            if (page) {
                format(manuals[i], page);
                free(page);
                return true;
            }
        }
    }
    return false;
}
