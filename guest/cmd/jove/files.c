/* Reading and saving files, and leaving. */
#include "jove.h"
#include <errno.h>
#include <fcntl.h>
#include <fdio.h>
#include <path.h>
#include <rescue.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLOCK 512
#define ROOM_TO_EDIT 1000
#define LARGEST_FILE (CAPACITY - ROOM_TO_EDIT)
#define PATH_SIZE 256
#define RESCUE_FILE "jove.hup"

static bool is_same_path(const char *a, const char *b)
{
    struct stat first, second;
    return strcmp(a, b) == 0 || (stat(a, &first) == 0 && stat(b, &second) == 0 && same_file(&first, &second));
}

static Buffer *existing_buffer_for(const char *path)
{
    Buffer *buffer = killed.next;
    while (buffer && !(buffer->path && is_same_path(buffer->path, path)))
        buffer = buffer->next;
    return buffer;
}

Buffer *buffer_for(const char *path)
{
    Buffer *buffer = existing_buffer_for(path);
    return buffer ? buffer : new_buffer(path);
}

/* Returns why it failed, or NULL. */
static const char *read_text(Buffer *buffer, int fd)
{
    struct stat status;
    char block[BLOCK];
    int count;
    if (fstat(fd, &status) < 0 || !S_ISREG(status.st_mode))
        return "not an ordinary file";
    if (status.st_size > (long)LARGEST_FILE)
        return "too large: the limit is 34000 bytes; ed takes more";
    bool fits = make_room((size_t)status.st_size + ROOM_TO_EDIT);
    while (fits && (count = read(fd, block, sizeof block)) != 0) {
        if (count < 0)
            return strerror(errno);
        fits = insert(buffer, buffer->length, block, count);
    }
    return fits ? NULL : "too large to fit beside the other buffers";
}

bool read_file(Buffer *buffer)
{
    int fd = open(buffer->path, O_RDONLY);
    const char *fault = fd >= 0 ? read_text(buffer, fd) : errno == ENOENT ? NULL : strerror(errno);
    if (fault) {
        erase(buffer, 0, buffer->length);
        say("%s: %s", buffer->path, fault);
    } else if (fd < 0) {
        say("%s: a new file", buffer->path);
    }
    close(fd);
    buffer->is_modified = false;
    return buffer->is_read = !fault;
}

static bool write_text(const Buffer *buffer, const char *path, mode_t mode)
{
    int fd = creat(path, mode);
    if (fd < 0)
        return false;
    bool is_whole = write_all(fd, bytes_from(buffer, 0), buffer->length);
    int cause = errno;
    close(fd);
    errno = cause;
    return is_whole;
}

/* Leaves nothing behind if it fails. */
static bool write_new(const Buffer *buffer, const char *path, mode_t mode)
{
    if (write_text(buffer, path, mode))
        return true;
    int cause = errno;
    unlink(path);
    errno = cause;
    return false;
}

/* A file is rewritten where it is, so that it keeps its links, owner and mode. If it is to grow,
 * a trial copy beside it first shows that the disk has room. */
static bool has_room(const Buffer *buffer, const char *path, const struct stat *old)
{
    char trial[PATH_SIZE];
    if (!S_ISREG(old->st_mode) || (long)buffer->length <= (old->st_size + BLOCK - 1) / BLOCK * BLOCK)
        return true;
    int serial = getpid();
    do {
        if (snprintf(trial, sizeof trial, "%.*s#jove%d", (int)(path_base(path) - path), path, serial++) >= PATH_SIZE)
            return true;
    } while (access(trial, F_OK) == 0);
    if (!write_new(buffer, trial, 0600))
        return errno == EACCES;
    unlink(trial);
    return true;
}

static bool save_as(Buffer *buffer, const char *path)
{
    struct stat old;
    if (!buffer->is_read) {
        say("Not saved: %s could not be read.", buffer->name);
        return false;
    }
    bool is_saved = stat(path, &old) < 0 ? write_new(buffer, path, 0666)
                                         : has_room(buffer, path, &old) && write_text(buffer, path, 0666);
    if (is_saved) {
        buffer->is_modified = false;
        say("Saved %s, %u bytes.", path, buffer->length);
    } else {
        say("%s is NOT saved: %s. ^X^W writes elsewhere.", path, strerror(errno));
    }
    return is_saved;
}

void write_file(void)
{
    char answer[ANSWER_SIZE];
    Buffer *buffer = window->buffer;
    if (!ask("Write file: ", answer, true) || *answer == '\0')
        return;
    Buffer *other = existing_buffer_for(answer);
    if (other && other != buffer && (other->is_modified || is_shown(other))) {
        say("Not saved: another buffer is editing %s.", answer);
        return;
    }
    if (other != buffer && access(answer, F_OK) == 0 && !confirm("That file exists; replace it? (y or n) "))
        return;
    if (!save_as(buffer, answer) || other == buffer)
        return;
    if (other) {
        erase(other, 0, other->length);
        other->is_read = other->is_modified = false;
    }
    char *path = strdup(answer);
    if (path) {
        free(buffer->path);
        buffer->name = path_base(buffer->path = path);
    }
    redraw_all();
}

void save_file(void)
{
    if (window->buffer->path)
        save_as(window->buffer, window->buffer->path);
    else
        write_file();
}

void find_file(void)
{
    char path[ANSWER_SIZE];
    if (ask("Find file: ", path, true) && *path != '\0')
        visit(buffer_for(path));
}

void exit_jove(void)
{
    const Buffer *unsaved = killed.next;
    char question[ROW_SIZE];
    while (unsaved && !unsaved->is_modified)
        unsaved = unsaved->next;
    if (unsaved) {
        snprintf(question, sizeof question, "%.40s is not saved; leave anyway? (y or n) ", unsaved->name);
        if (!confirm(question))
            return;
    }
    close_terminal();
    exit(0);
}

static bool write_buffer(int fd, const void *text)
{
    const Buffer *buffer = text;
    return write_all(fd, bytes_from(buffer, 0), buffer->length);
}

/* All is saved before anything is said, since the terminal may take no more. */
_Noreturn void rescue_and_exit(void)
{
    char news[4 * ROW_SIZE] = "", line[ROW_SIZE + RESCUE_PATH_SIZE];
    for (const Buffer *buffer = killed.next; buffer; buffer = buffer->next) {
        if (!buffer->is_modified)
            continue;
        const char *path = rescue(RESCUE_FILE, write_buffer, buffer);
        snprintf(line, sizeof line, "jove: stopped; the text of %.30s is %s %s\n", buffer->name,
                 path ? "in" : "lost:", path ? path : strerror(errno));
        if (strlen(news) + strlen(line) < sizeof news)
            strcat(news, line);
    }
    close_terminal();
    write_string(STDERR_FILENO, news);
    exit(1);
}
