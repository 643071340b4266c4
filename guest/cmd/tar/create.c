/* Writing files to the tape. */
#include "tar.h"
#include <alloc.h>
#include <dirent.h>
#include <fcntl.h>
#include <message.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>

/* A file that is on the tape. */
typedef struct Stored {
    char *path;
    time_t date;
    dev_t device;
    ino_t inode;
    int names_missing;
    struct Stored *older;
} Stored;

static Stored *found_on_tape, *with_several_names;
static Header header;

static Stored *remember(Stored **list)
{
    Stored *stored = xcalloc(1, sizeof *stored);
    stored->path = xstrdup(header.path);
    stored->date = header.details.date;
    stored->older = *list;
    return *list = stored;
}

void seek_end_of_tape(void)
{
    while (read_header(&header)) {
        if (options.only_newer)
            remember(&found_on_tape);
        skip_contents(&header);
    }
}

static bool is_up_to_date(void)
{
    for (const Stored *stored = found_on_tape; stored; stored = stored->older) {
        if (stored->date >= header.details.date && strcmp(stored->path, header.path) == 0)
            return true;
    }
    return false;
}

/* If the file is already on the tape under another name, makes the header a link to that. */
static void look_for_link(const struct stat *status)
{
    for (Stored *stored = with_several_names; stored; stored = stored->older) {
        if (stored->inode == status->st_ino && stored->device == status->st_dev) {
            stored->names_missing--;
            header.kind = LINK;
            strcpy(header.link, stored->path);
            return;
        }
    }
    Stored *stored = remember(&with_several_names);
    stored->inode = status->st_ino;
    stored->device = status->st_dev;
    stored->names_missing = status->st_nlink - 1;
}

static void write_contents(int fd)
{
    static char block[BLOCK_BYTES];
    long total = 0;
    for (long count = blocks_of(&header); count > 0; count--) {
        memset(block, 0, sizeof block);
        total += read(fd, block, BLOCK_BYTES);
        write_block(block);
    }
    if (total != header.details.size)
        complain("%s: file changed size", header.path);
}

static void add_file(const struct stat *status)
{
    header.kind = PLAIN_FILE;
    if (status->st_nlink > 1)
        look_for_link(status);
    write_header(&header);
    if (header.kind == LINK) {
        if (options.verbose)
            complain("a %s link to %s", header.path, header.link);
        return;
    }
    if (options.verbose)
        complain("a %s %ld blocks", header.path, blocks_of(&header));
    int fd = open(header.path, O_RDONLY);
    write_contents(fd);
    close(fd);
}

static bool is_the_tape(const struct stat *status)
{
    struct stat own;
    return fstat(tape, &own) == 0 && same_file(&own, status);
}

static void add_path(const char *path);

static void add_directory(const char *path)
{
    StringList names = {0};
    list_directory(path, &names);
    for (size_t i = 0; i < names.count; i++) {
        char *below = path_join(path, names.items[i]);
        add_path(below);
        free(below);
    }
    strlist_free(&names);
}

static void add_path(const char *path)
{
    struct stat status;
    if (access(path, R_OK) < 0 || stat(path, &status) < 0) {
        complain("tar: %s: cannot open file", path);
        return;
    }
    if (strlen(path) >= NAME_BYTES) {
        complain("%s: file name too long", path);
        return;
    }
    strcpy(header.path, path);
    header.details.mode = status.st_mode;
    header.details.user = status.st_uid;
    header.details.group = status.st_gid;
    header.details.size = status.st_size;
    header.details.date = status.st_mtime;
    if (is_up_to_date() || !confirmed('r', &header))
        return;
    if (S_ISDIR(status.st_mode))
        add_directory(path);
    else if (!S_ISREG(status.st_mode) || is_the_tape(&status))
        complain("tar: %s is %s. Not dumped", path, is_the_tape(&status) ? "the tape" : "not a file");
    else
        add_file(&status);
}

void add_paths(char **paths)
{
    for (; *paths; paths++)
        add_path(*paths);
    finish_tape();
    for (const Stored *stored = with_several_names; stored; stored = stored->older) {
        if (options.wants_all_links && stored->names_missing != 0)
            complain("Missing links to %s", stored->path);
    }
}
