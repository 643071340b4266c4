/* The operations that are made of the buffer's simpler ones. */
#include <editor.h>
#include <string.h>

static Text work;

void buffer_copy(int first, int last, int after)
{
    for (int done = 0; done <= last - first; done++) {
        int source = first + done;
        const Text *text = buffer_line(source > after ? source + done : source);
        buffer_insert(after + done, text->chars, text->length);
    }
}

void buffer_join(int first, int last)
{
    if (first < last) {
        text_clear(&work);
        for (int line = first; line <= last; line++) {
            const Text *text = buffer_line(line);
            text_append_bytes(&work, text->chars, text->length);
        }
        buffer_replace(first, &work);
        buffer_delete(first + 1, last);
    }
    current_line = first;
}

bool buffer_substitute(int first, int last, Regex *regex, const char *replacement, bool every)
{
    bool matched = false;
    for (int line = first; line <= last; line++) {
        if (regex_substitute(regex, buffer_line(line), replacement, every, &work)) {
            buffer_replace(line, &work);
            last += current_line - line;
            line = current_line;
            matched = true;
        }
    }
    return matched;
}

int buffer_search(Regex *regex, int direction)
{
    int line = current_line;
    for (int left = last_line; left > 0; left--) {
        line += direction;
        if (line > last_line)
            line = 1;
        else if (line < 1)
            line = last_line;
        if (regex_matches(regex, buffer_line(line)))
            return line;
    }
    return 0;
}

static void drop_nuls(Text *text)
{
    char *out = memchr(text->chars, '\0', text->length);
    if (!out)
        return;
    for (const char *in = out; in != text->chars + text->length; in++) {
        if (*in != '\0')
            *out++ = *in;
    }
    text_truncate(text, out - text->chars);
}

long buffer_read(int after, FILE *file)
{
    long count = 0;
    for (current_line = after; text_read_line(&work, file); count += work.length + 1) {
        drop_nuls(&work);
        buffer_insert(current_line, work.chars, work.length);
    }
    return count;
}

long buffer_write(int first, int last, FILE *file)
{
    long count = 0;
    for (int line = first; line <= last; line++) {
        const Text *text = buffer_line(line);
        text_write_line(text, file);
        count += text->length + 1;
    }
    return count;
}
