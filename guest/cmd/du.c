/* du [-s] [-a] [name ...] */
#include <alloc.h>
#include <dirent.h>
#include <edition.h>
#include <message.h>
#include <path.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    dev_t device;
    ino_t number;
} FileId;

static bool totals_only, every_file;

static long measure(const char *path);

static bool seen_before(const struct stat *status)
{
    static FileId *linked;
    static size_t count;
    if (status->st_nlink < 2 || S_ISDIR(status->st_mode))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (linked[i].number == status->st_ino && linked[i].device == status->st_dev)
            return true;
    }
    if (count % 128 == 0)
        linked = xresize(linked, count + 128, sizeof *linked);
    linked[count++] = (FileId){status->st_dev, status->st_ino};
    return false;
}

/* Adds to `blocks`. False if the directory cannot be read. */
static bool measure_contents(const char *directory, long *blocks)
{
    StringList names = {0};
    if (!list_directory(directory, &names)) {
        if (SEVENTH && access(directory, X_OK) == 0)
            complain("--cannot open < %s >", directory);
        return false;
    }
    for (size_t i = 0; i < names.count; i++) {
        char *path = path_join(directory, names.items[i]);
        *blocks += measure(path);
        free(path);
    }
    strlist_free(&names);
    return true;
}

static long measure(const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0) {
        if (SEVENTH)
            complain("--bad status < %s >", path);
        return 0;
    }
    bool counted = seen_before(&status);
    if (counted && !SIXTH)
        return 0;
    long blocks = counted ? 0 : blocks_for_size(status.st_size);
    if (S_ISDIR(status.st_mode) && !measure_contents(path, &blocks))
        return SIXTH ? blocks : 0;
    if (!totals_only && (every_file || S_ISDIR(status.st_mode)))
        printf("%ld\t%s\n", blocks, path);
    return blocks;
}

static void report(const char *path)
{
    long blocks = measure(path);
    if (totals_only)
        printf("%ld\t%s\n", blocks, path);
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-'; i++) {
        totals_only = totals_only || strchr(argv[i], 's');
        every_file = every_file || strchr(argv[i], 'a');
    }
    if (i == argc)
        report(".");
    for (; i < argc; i++)
        report(argv[i]);
    return 0;
}
