/* Cuts input into lines, each of which ends at an unescaped NL outside any literal string. */
#include "shell.h"
#include <fcntl.h>
#include <sgtty.h>
#include <string.h>
#include <unistd.h>

#define BUFFER_SIZE 256

Text scratch;

bool ends_line(Scan *scan, int c)
{
    if (scan->escaped)
        scan->escaped = false;
    else if (c == '%')
        scan->escaped = true;
    else if (scan->accents != 0)
        scan->accents += (c == '`') - (c == '\'');
    else if (c == '\n' || c == ';') {
        scan->in_comment = false;
        return c == '\n';
    } else if (c == '"')
        scan->in_comment = !scan->in_comment;
    else if (c == '`' && !scan->in_comment)
        scan->accents = 1;
    return false;
}

Value *open_held(const char *path)
{
    Value *file = new_value(DESCRIPTOR, sizeof(int));
    file->fd = open(path, O_RDONLY);
    if (file->fd >= 0)
        ioctl(file->fd, FIOCLEX, NULL);
    return file;
}

void start_reading(Reader *reader, Value *file)
{
    memset(reader, 0, sizeof *reader);
    reader->file = file;
    reader->buffer = new_string(NULL, BUFFER_SIZE);
}

void start_reading_text(Reader *reader, Value *text)
{
    Value *no_file = new_value(DESCRIPTOR, sizeof(int));
    no_file->fd = -1;
    *reader = (Reader){.file = no_file, .buffer = text, .filled = text->length};
}

static bool refill(Reader *reader)
{
    Value *file = reader->file;
    reader->used = 0;
    reader->filled = read(file->fd, reader->buffer->chars, BUFFER_SIZE);
    /* A file that has all been read gives up its descriptor, so that runcom can nest deeply. */
    if (reader->filled < BUFFER_SIZE && !isatty(file->fd) && lseek(file->fd, 0, SEEK_CUR) >= 0) {
        close(file->fd);
        file->fd = -1;
    }
    return reader->filled > 0;
}

static int next_char(Reader *reader)
{
    char c;
    /* getname and programs share the standard input, so nothing is read ahead there. */
    if (!reader->file)
        return read(STDIN_FILENO, &c, 1) == 1 ? c & 0377 : EOF;
    if (reader->used >= reader->filled && !refill(reader))
        return EOF;
    return reader->buffer->chars[reader->used++] & 0377;
}

Value *read_line(Reader *reader, size_t limit)
{
    int c;
    /* The tail of a line that was too long must not be taken for commands. */
    while (reader->in_line && (c = next_char(reader)) != EOF)
        reader->in_line = !ends_line(&reader->scan, c);
    memset(&reader->scan, 0, sizeof reader->scan);
    reader->in_line = true;
    text_clear(&scratch);
    while ((c = next_char(reader)) != EOF && !ends_line(&reader->scan, c)) {
        text_add(&scratch, c);
        if (scratch.length == limit)
            return NULL;
    }
    reader->in_line = false;
    if (interrupted)
        abandon();
    if (c == EOF && scratch.length == 0)
        return NULL;
    Value *line = new_string(scratch.chars, scratch.length);
    if (scratch.length > BUFFER_SIZE)
        text_free(&scratch);
    return line;
}
