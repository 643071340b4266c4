#include <alloc.h>
#include <ctype.h>
#include <dirent.h>
#include <path.h>
#include <stdlib.h>
#include <time.h>
#include <tool.h>

#define COLUMN_WIDTH 13
#define LEAST_GAP 2
#define LINE_WIDTH 78
#define DEEPEST 50

typedef struct {
    char *name;
    long key;
} Entry;

static int sort_field; /* m, p, w or 0 */
static bool descending;
static int column;

static bool shows(int letter)
{
    return option(letter) || (option('l') && letter != 'q');
}

static const char *rights(int bits)
{
    return (bits & 6) == 6 ? "a" : bits & 4 ? "r" : bits & 2 ? "tw" : "";
}

/* Passwords, locks and dump flags do not exist here, and show as they would if unused. */
static void add_details(Text *to, const struct stat *status)
{
    const struct tm *t = gmtime(&status->st_mtime);
    if (shows('t'))
        text_append(to, S_ISDIR(status->st_mode)   ? "ufd "
                        : S_ISREG(status->st_mode) ? "sam "
                                                   : "spc ");
    if (shows('p'))
        text_printf(to, "%3s/%-3s ", rights(status->st_mode >> 6), rights(status->st_mode));
    if (shows('m'))
        text_printf(to, "%02d/%02d/%02d %02d:%02d:%02d ", t->tm_mon + 1, t->tm_mday,
                    t->tm_year % 100, t->tm_hour, t->tm_min, t->tm_sec);
    text_printf(to, "%*s", 7 * (shows('o') + shows('q')), "");
    if (shows('w'))
        text_printf(to, "%8ld ", (status->st_size + 1) / 2);
    if (shows('k'))
        text_append(to, "sys ");
    if (shows('u'))
        text_append(to, "   ");
}

static void end_row(void)
{
    if (column > 0)
        putchar('\n');
    column = 0;
}

static void show(const char *path, const char *name, int depth)
{
    static Text entry;
    struct stat status;
    text_set(&entry, "");
    for (; depth > 1 && !option('c'); depth--)
        text_append(&entry, "|  ");
    if (stat(path, &status) == 0)
        add_details(&entry, &status);
    text_append(&entry, name);
    int width = count_characters(entry.chars);
    int start = (column + LEAST_GAP + COLUMN_WIDTH - 1) / COLUMN_WIDTH * COLUMN_WIDTH;
    if (column == 0 || option('c') || option('s') || start + width >= LINE_WIDTH) {
        end_row();
        start = 0;
    }
    printf("%*s%s", start - column, "", entry.chars);
    column = start + width;
}

static int compare(const void *left, const void *right)
{
    const Entry *a = left, *b = right;
    int order = a->key < b->key ? -1 : a->key > b->key ? 1 : strcmp(a->name, b->name);
    return descending ? -order : order;
}

static long key_of(const char *directory, const char *name)
{
    struct stat status;
    char *path = path_join(directory, name);
    bool known = sort_field != 0 && stat(path, &status) == 0;
    free(path);
    if (!known)
        return 0;
    return sort_field == 'm'   ? status.st_mtime
           : sort_field == 'w' ? status.st_size
                               : status.st_mode & 0777;
}

/* `shown` is the directory's name as the user gave it. */
static void list(const char *directory, const char *shown, int depth)
{
    StringList names = {0};
    if (!list_directory(directory, &names))
        complain("%s: can't open", *shown != '\0' ? shown : directory);
    Entry *entries = xcalloc(names.count + 1, sizeof *entries);
    for (size_t i = 0; i < names.count; i++)
        entries[i].key = key_of(directory, entries[i].name = names.items[i]);
    if (!option('n') && !option('s'))
        qsort(entries, names.count, sizeof *entries, compare);
    for (const Entry *entry = entries; entry->name; entry++) {
        if (entry->name[0] == '.' && !option('a'))
            continue;
        char *path = path_join(directory, entry->name);
        char *full = *shown != '\0' ? path_join(shown, entry->name) : xstrdup(entry->name);
        show(path, option('f') ? full : entry->name, depth);
        if (option('s') && depth < option_number('s', DEEPEST) && depth < DEEPEST &&
            path_is_directory(path))
            list(path, full, depth + 1);
        free(path);
        free(full);
    }
    free(entries);
    strlist_free(&names);
}

static void list_named(const char *pathname)
{
    struct stat status;
    const char *path = *pathname != '\0' ? resolve(pathname) : ".";
    if (stat(path, &status) < 0) {
        end_row();
        fflush(stdout);
        complain("%s: not found", pathname);
    } else if (!S_ISDIR(status.st_mode) || option('d')) {
        const char *name = *pathname != '\0' ? pathname : working_directory();
        show(path, !name ? path : option('f') ? name : path_base(name), 1);
    } else {
        end_row();
        if (option('v'))
            printf("%s:\n", *pathname != '\0' ? pathname : path);
        list(path, pathname, 1);
        end_row();
    }
}

/* Takes each / and \ out of an option word, noting the field that it marks. */
static void take_sort_marks(char *word)
{
    char *kept = word;
    for (; *word != '\0'; word++) {
        if ((*word == '/' || *word == '\\') && word[1] != '\0' && strchr("mpw", tolower(word[1]))) {
            sort_field = tolower(word[1]);
            descending = *word == '\\';
        } else {
            *kept++ = *word;
        }
    }
    *kept = '\0';
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '-')
            take_sort_marks(argv[i]);
    }
    if (!take_options(++argv, "acdfklmnopqrtuvws+"))
        usage("lf { -{a|c|d|f|k|l|m|n|o|p|q|r|s[<depth>]|t|u|v|w} } { <pathname> }");
    descending ^= option('r') != NULL;
    if (!*argv)
        list_named("");
    for (; *argv; argv++)
        list_named(*argv);
    end_row();
    return 0;
}
