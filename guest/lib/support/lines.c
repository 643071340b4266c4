/* Reading and writing lines of any length. */
#include <string.h>
#include <text.h>
#include <unistd.h>

#define SHARED_READ_SIZE 80

bool text_read_line(Text *line, FILE *stream)
{
    text_clear(line);
    /* Whole stretches of the stream's buffer are taken at once. */
    while (stream->unread > 0 || ungetc(getc(stream), stream) != EOF) {
        const char *start = (const char *)stream->next;
        const char *newline = memchr(start, '\n', stream->unread);
        int count = newline ? newline - start : stream->unread;
        text_append_bytes(line, start, count);
        if (newline)
            count++;
        stream->next += count;
        stream->unread -= count;
        if (newline)
            return true;
    }
    return line->length != 0;
}

bool text_read_shared_line(Text *line, int fd)
{
    char bytes[SHARED_READ_SIZE];
    /* What is read from a pipe cannot be given back. A terminal stops at the newline itself. */
    int size = lseek(fd, 0, SEEK_CUR) < 0 ? 1 : SHARED_READ_SIZE;
    int count;
    text_clear(line);
    while ((count = read(fd, bytes, size)) > 0) {
        const char *newline = memchr(bytes, '\n', count);
        int length = newline ? newline - bytes : count;
        if (length + 1 < count)
            lseek(fd, length + 1 - count, SEEK_CUR);
        text_append_bytes(line, bytes, length);
        if (newline)
            return true;
    }
    return count == 0 && line->length != 0;
}

void text_write_line(const Text *line, FILE *stream)
{
    fwrite(line->chars, 1, line->length, stream);
    putc('\n', stream);
}
