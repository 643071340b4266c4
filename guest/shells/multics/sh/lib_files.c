/* The library: files and directories. */
#include "library.h"
#include <alloc.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <path.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>

#define ENTRY_SIZE (2 + NAME_MAX) /* in a directory: an i-number and a name */

static struct stat status; /* of the file last looked at */

/* Reports errno. */
static _Noreturn void fail_on(const Call *call, const Value *name)
{
    if (interrupted)
        abandon();
    if (errno == ENOENT || errno == ENOTDIR)
        fail_in(call, "Entry not found. %s", name->chars);
    if (errno == EEXIST)
        fail_in(call, "Name duplication. %s", name->chars);
    if (errno == NAME_TOO_LONG)
        fail_in(call, "Name too long. %s", name->chars);
    fail_in(call, "Bad argument. %s: %s", name->chars, strerror(errno));
}

static const char *path_of(const Call *call, const Value *name)
{
    const char *path = unix_path(name);
    if (!path)
        fail_on(call, name);
    return path;
}

typedef enum { A_FILE, A_DIRECTORY, EITHER } Wanted;

static const char *existing_path(const Call *call, const Value *name, Wanted wanted)
{
    const char *path = path_of(call, name);
    if (stat(path, &status) < 0)
        fail_on(call, name);
    if (wanted == (S_ISDIR(status.st_mode) ? A_FILE : A_DIRECTORY))
        fail_in(call, "Bad argument.");
    return path;
}

/* The path of a name that is free, in a directory that can be written. */
static const char *new_path(const Call *call, const Value *name)
{
    const char *path = path_of(call, name);
    if (access(path, F_OK) == 0)
        errno = EEXIST;
    if (errno == EEXIST || errno == ENOTDIR)
        fail_on(call, name);
    char *parent = path_parent(path);
    bool is_writable = access(parent, W_OK) == 0;
    free(parent);
    if (!is_writable)
        fail_on(call, name);
    forget_names();
    return path;
}

static Value *open_existing(const Call *call, const Value *name, Wanted wanted)
{
    Value *file = open_held(existing_path(call, name, wanted));
    if (file->fd < 0)
        fail_on(call, name);
    return file;
}

Value *open_argument(const Call *call, const Value *name)
{
    return open_existing(call, name, A_FILE);
}

static int create_held(const Call *call, const Value *name, const char *path, mode_t mode)
{
    Value *file = new_value(DESCRIPTOR, sizeof(int));
    file->fd = creat(path, mode);
    if (file->fd < 0)
        fail_on(call, name);
    return file->fd;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp((*(Value *const *)a)->chars, (*(Value *const *)b)->chars);
}

/* Reads the entries itself, as a DIR would stay open if memory ran out. */
static Value *files(const Call *call)
{
    int fd = open_existing(call, call->count != 0 ? call->arguments[0] : string_of("."), A_DIRECTORY)->fd;
    size_t height = held_count;
    char entry[ENTRY_SIZE + 1] = {0};
    while (read(fd, entry, ENTRY_SIZE) == ENTRY_SIZE) {
        if ((entry[0] != 0 || entry[1] != 0) && !path_is_dots(entry + 2))
            string_of(entry + 2);
    }
    Value *names = gather(LIST, height);
    qsort(names->items, names->length, sizeof(Value *), compare_names);
    return names;
}

static Value *list(const Call *call)
{
    const Value *names = files(call);
    if (!options.brief)
        printf("Entries: %u\n", (unsigned)names->length);
    for (size_t i = 0; i < names->length; i++)
        puts(names->items[i]->chars);
    return finish_printing(call);
}

static Value *print(const Call *call)
{
    const Value *name = call->arguments[0];
    int fd = open_argument(call, name)->fd;
    if (!options.brief)
        printf("%s:\n", name->chars);
    finish_printing(call);
    if (copy_descriptor(fd, STDOUT_FILENO) != COPY_DONE)
        fail_on(call, name);
    return &null;
}

static Value *contents(const Call *call)
{
    int fd = open_argument(call, call->arguments[0])->fd;
    if (status.st_size > (long)LONGEST_STRING)
        out_of_memory();
    Value *text = new_string(NULL, status.st_size);
    int count = read(fd, text->chars, text->length);
    if (count < 0)
        fail_on(call, call->arguments[0]);
    text->length = count - (count > 0 && text->chars[count - 1] == '\n');
    text->chars[text->length] = '\0';
    return text;
}

static Value *write_file(const Call *call)
{
    const Value *name = call->arguments[0];
    const char *path = path_of(call, name);
    if (path_is_directory(path))
        fail_in(call, "Bad argument.");
    forget_names();
    int fd = create_held(call, name, path, 0666);
    for (size_t i = 1; i < call->count; i++) {
        const Value *line = call->arguments[i];
        if (!write_all(fd, line->chars, line->length) || !write_string(fd, "\n"))
            fail_on(call, name);
    }
    return &null;
}

static Value *delete_files(const Call *call)
{
    forget_names();
    for (size_t i = 0, height = held_count; i < call->count; i++, release_to(height)) {
        if (unlink(existing_path(call, call->arguments[i], A_FILE)) < 0)
            fail_on(call, call->arguments[i]);
    }
    return &null;
}

static Value *copy(const Call *call)
{
    int from = open_argument(call, call->arguments[0])->fd;
    const char *path = new_path(call, call->arguments[1]);
    CopyResult result = copy_descriptor(from, create_held(call, call->arguments[1], path, status.st_mode & 0777));
    if (result != COPY_DONE) {
        int cause = errno;
        unlink(path);
        errno = cause;
        fail_on(call, call->arguments[result == COPY_WRITE_FAILED]);
    }
    return &null;
}

static char *not_an_option(const char *path)
{
    text_set(&scratch, *path == '-' ? "./" : "");
    text_append(&scratch, path);
    return string_of(scratch.chars)->chars;
}

/* Only set-uid programs can make or move a directory. They explain their own failures. */
static Value *run_helper(const Call *call, char *program, const char *first, const char *second)
{
    char *words[] = {program, not_an_option(first), second ? not_an_option(second) : NULL, NULL};
    if (run_and_wait(words) != 0)
        fail_in(call, "Bad argument.");
    return &null;
}

static Value *rename_entry(const Call *call)
{
    const char *old = existing_path(call, call->arguments[0], EITHER);
    return run_helper(call, "/bin/mv", old, new_path(call, call->arguments[1]));
}

static Value *create_dir(const Call *call)
{
    return run_helper(call, "/bin/mkdir", new_path(call, call->arguments[0]), NULL);
}

static Value *change_wdir(const Call *call)
{
    forget_names();
    if (chdir(existing_path(call, call->arguments[0], A_DIRECTORY)) < 0)
        fail_on(call, call->arguments[0]);
    return &null;
}

static Value *print_wdir(const Call *call)
{
    char *path = working_directory();
    if (!path)
        fail_in(call, "Entry not found. .");
    for (const char *c = path; *c != '\0'; c++)
        putchar(*c == '/' ? '>' : *c);
    putchar('\n');
    free(path);
    return finish_printing(call);
}

const Builtin file_library[] = {
    {"list", NULL, "s?", list},
    {"files", NULL, "s?", files},
    {"print", NULL, "s", print},
    {"contents", NULL, "s", contents},
    {"write", NULL, "ss*", write_file},
    {"delete", NULL, "s*", delete_files},
    {"copy", NULL, "ss", copy},
    {"rename", NULL, "ss", rename_entry},
    {"create_dir", NULL, "s", create_dir},
    {"change_wdir", NULL, "s", change_wdir},
    {"print_wdir", NULL, "", print_wdir},
    {0},
};
