/* Listing and extracting. */
#include "tar.h"
#include <fcntl.h>
#include <message.h>
#include <path.h>
#include <process.h>
#include <string.h>

static Header header;

/* A directory's name chooses all that is under it, and no name chooses everything. */
static bool is_chosen(char **paths)
{
    for (char **path = paths; *path; path++) {
        path_trim(*path);
        size_t length = strlen(*path);
        if (strncmp(*path, header.path, length) == 0 && strchr("/", header.path[length]))
            return true;
    }
    return !*paths;
}

void list_tape(char **paths)
{
    for (; read_header(&header); skip_contents(&header)) {
        if (!is_chosen(paths))
            continue;
        if (options.verbose)
            print_member_details(&header.details, 7);
        printf(header.kind == LINK ? "%s linked to %s\n" : "%s\n", header.path, header.link);
    }
}

/* Only a set-uid command can make a directory. */
static void make_directory(char *path)
{
    char *command[] = {"/bin/mkdir", path, NULL};
    if (access(path, F_OK) < 0 && run_and_wait(command) == 0)
        chown(path, header.details.user, header.details.group);
}

static void make_directories_above(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        make_directory(path);
        *slash = '/';
    }
}

static void extract_link(void)
{
    if (strcmp(header.link, header.path) != 0)
        unlink(header.path);
    if (link(header.link, header.path) < 0)
        complain("%s: cannot link", header.path);
    else if (options.verbose)
        complain("%s linked to %s", header.path, header.link);
}

/* False if it has not read the contents. */
static bool extract_file(void)
{
    const Member *details = &header.details;
    int fd = header.kind == PLAIN_FILE ? creat(header.path, details->mode) : -1;
    if (fd < 0) {
        complain("tar: %s - cannot create", header.path);
        return false;
    }
    chown(header.path, details->user, details->group);
    if (options.verbose)
        complain("x %s, %ld bytes, %ld tape blocks", header.path, details->size, blocks_of(&header));
    for (long left = details->size; left > 0; left -= BLOCK_BYTES) {
        char block[BLOCK_BYTES];
        read_block(block);
        if (!write_all(fd, block, left < BLOCK_BYTES ? (int)left : BLOCK_BYTES))
            die(2, "tar: %s: HELP - extract write error", header.path);
    }
    close(fd);
    time_t dates[] = {time(NULL), details->date};
    if (options.keeps_dates)
        utime(header.path, dates);
    return true;
}

void extract_tape(char **paths)
{
    while (read_header(&header)) {
        if (is_chosen(paths) && confirmed('x', &header)) {
            make_directories_above(header.path);
            if (header.kind == DIRECTORY)
                make_directory(header.path);
            else if (header.kind == LINK)
                extract_link();
            else if (extract_file())
                continue;
        }
        skip_contents(&header);
    }
}
