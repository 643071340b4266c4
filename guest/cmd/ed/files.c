/* The commands that name files: e f r w W */
#include "ed.h"
#include <edition.h>
#include <string.h>

static Text remembered;
static FILE *file; /* kept here so that an error can close it */

void close_file(void)
{
    if (file)
        fclose(file);
    file = NULL;
}

/* name: blank+ word | nothing, which means the remembered name */
static const char *parse_name(bool remember)
{
    if (*cursor == '\0') {
        require(remembered.length != 0);
        return remembered.chars;
    }
    require(*cursor == ' ');
    cursor += strspn(cursor, " ");
    require(*cursor != '\0' && (SIXTH || !strchr(cursor, ' ')));
    if (remember || remembered.length == 0)
        text_set(&remembered, cursor);
    return cursor;
}

static void open_file(const char *name, const char *mode)
{
    file = fopen(name, mode);
    if (!file)
        fail(SEVENTH ? name : "");
}

static void report_count(long count)
{
    if (verbose)
        printf("%ld\n", count);
}

static void read_file(const char *name, int after)
{
    static Text withheld;
    bool was_empty = last_line == 0;
    open_file(name, "r");
    /* If only part can be read, the name is forgotten, lest a bare `w` cut the file short. */
    text_clear(&withheld);
    text_swap(&remembered, &withheld);
    long count = buffer_read(after, file);
    require(!ferror(file));
    text_swap(&remembered, &withheld);
    close_file();
    report_count(count);
    if (was_empty && !PWB)
        buffer_changed = false;
}

void file_command(void)
{
    if (*cursor != '\0')
        parse_name(true);
    puts(text_string(&remembered));
}

void edit_file(const char *name)
{
    text_set(&remembered, name);
    read_file(name, 0);
    buffer_changed = false;
}

void edit_command(void)
{
    const char *name = parse_name(true);
    buffer_clear();
    buffer_changed = false;
    read_file(name, 0);
    buffer_changed = false;
}

void read_command(int after)
{
    read_file(parse_name(false), after);
}

void write_command(const Range *range, const char *mode)
{
    open_file(parse_name(false), mode);
    long count = buffer_write(range->first, range->last, file);
    if (fflush(file) == EOF) {
        puts("WRITE ERROR");
        fail("");
    }
    close_file();
    report_count(count);
    if (PWB || (range->first == 1 && range->last == last_line))
        buffer_changed = false;
}
