/* diff [-efbh] old new
 * Only hashes are compared at first. The files are then read again, to catch lines whose hashes
 * agree by chance and to find where each change lies. */
#include "diff.h"
#include <alloc.h>
#include <ctype.h>
#include <edition.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>
#include <unistd.h>

#define STATUS_TROUBLE(in_pwb) BY_EDITION(1, (in_pwb), 2)

typedef struct {
    int fd;
    FILE *stream;
    Lines lines;
    Text line;
    int number; /* of the next line, and its place in the file */
    long offset;
} File;

/* Lines first to last, counting from 1; none if last is the line before first. */
typedef struct {
    int first, last;
    long offset;
} Stretch;

typedef struct {
    Stretch old, new;
} Change;

static int style; /* 'e', 'f' or 0 */
static bool loose_blanks;
static File old, new;
static Change *changes;
static size_t change_count;

_Noreturn void out_of_memory(void)
{
    die(STATUS_TROUBLE(1), BY_EDITION("Out of space", "Out of space.", "diff: files too big"));
}

static int open_input(const char *name, const char *other)
{
    if (path_is_directory(name))
        name = path_join(name, path_base(other));
    bool standard = strcmp(name, "-") == 0;
    int fd = standard ? open_temporary("/tmp") : open(name, O_RDONLY);
    if (fd < 0 || (standard && copy_descriptor(0, fd) != COPY_DONE))
        die(STATUS_TROUBLE(3), SEVENTH ? "diff: cannot open %s" : "Cannot open %s", name);
    return fd;
}

static void read_from(File *file, long offset)
{
    if (file->stream)
        fclose(file->stream);
    lseek(file->fd, offset, SEEK_SET);
    file->stream = fdopen(dup(file->fd), "r");
    if (!file->stream)
        out_of_memory();
    file->offset = offset;
}

static void squeeze_blanks(Text *line)
{
    size_t kept = 0;
    for (size_t i = 0; i < line->length; i++) {
        if (!isblank(line->chars[i]))
            line->chars[kept++] = line->chars[i];
        else if (i + 1 < line->length && !isblank(line->chars[i + 1]))
            line->chars[kept++] = ' ';
    }
    text_truncate(line, kept);
}

/* Reads a line in the form in which it is compared. */
static bool read_line(File *file)
{
    if (!text_read_line(&file->line, file->stream))
        return false;
    file->offset += file->line.length + 1;
    if (loose_blanks)
        squeeze_blanks(&file->line);
    return true;
}

/* The line as a number in base 128, modulo 65535. Lines whose hashes agree by chance sway the
 * answer, so it is the originals' only if the same lines agree. */
static unsigned hash_of(const Text *line)
{
    unsigned hash = 0;
    const char *start = line->chars;
    for (const char *at = start + line->length; at != start;) {
        unsigned c = *--at & 0377;
        if (c == ' ' && loose_blanks)
            c = 0;
        hash = (hash << 7 | hash >> 9) + c;
        if (hash < c)
            hash++;
    }
    return hash;
}

static void hash_lines(File *file)
{
    Lines *lines = &file->lines;
    for (read_from(file, 0); read_line(file); lines->count++) {
        if (lines->count % 256 == 0)
            lines->hashes = xresize(lines->hashes, (size_t)lines->count + 256, sizeof(unsigned));
        lines->hashes[lines->count] = hash_of(&file->line);
    }
    lines->changed = xcalloc(lines->count + 1, sizeof(bool));
    read_from(file, 0);
}

static void start_stretch(Stretch *stretch, const File *file)
{
    *stretch = (Stretch){file->number + 1, file->number, file->offset};
}

/* Takes in the changed lines that come next, and reads the unchanged one after them, if any. */
static bool extend_stretch(Stretch *stretch, File *file)
{
    for (; file->lines.changed[file->number]; file->number++)
        read_line(file);
    stretch->last = file->number++;
    return stretch->last < file->lines.count && read_line(file);
}

static bool lines_differ(void)
{
    return old.line.length != new.line.length ||
           memcmp(old.line.chars, new.line.chars, old.line.length) != 0;
}

static bool is_empty(const Stretch *stretch)
{
    return stretch->last < stretch->first;
}

static void collect_changes(void)
{
    for (bool more = true; more;) {
        Change change;
        start_stretch(&change.old, &old);
        start_stretch(&change.new, &new);
        do {
            more = extend_stretch(&change.old, &old);
            more = extend_stretch(&change.new, &new) && more;
        } while (more && lines_differ());
        if (!is_empty(&change.old) || !is_empty(&change.new)) {
            changes = xresize(changes, change_count + 1, sizeof change);
            changes[change_count++] = change;
        }
    }
}

static void print_range(const Stretch *stretch, int separator)
{
    if (stretch->first < stretch->last)
        printf("%d%c", stretch->first, separator);
    printf("%d", stretch->last);
}

static void print_lines(const Stretch *stretch, File *file, const char *prefix)
{
    read_from(file, stretch->offset);
    for (int n = stretch->first; n <= stretch->last; n++) {
        text_read_line(&file->line, file->stream);
        fputs(prefix, stdout);
        text_write_line(&file->line, stdout);
    }
}

static void print_change(const Change *change)
{
    int letter = is_empty(&change->old) ? 'a' : is_empty(&change->new) ? 'd' : 'c';
    if (style == 'f')
        putchar(letter);
    print_range(&change->old, style == 'f' ? ' ' : ',');
    if (style != 'f')
        putchar(letter);
    if (style == 0)
        print_range(&change->new, ',');
    putchar('\n');
    if (style == 0) {
        print_lines(&change->old, &old, SIXTH ? "* " : "< ");
        if (letter == 'c')
            puts("---");
    }
    print_lines(&change->new, &new, style != 0 ? "" : SIXTH ? ". " : "> ");
    if (style != 0 && letter != 'd')
        puts(".");
}

static void mark_changes(void)
{
    Box box = {0, old.lines.count, 0, new.lines.count};
    if (!SIXTH)
        trim_equal_lines(&old.lines, &new.lines, &box);
    if (!mark_by_candidates(&old.lines, &new.lines, &box))
        mark_by_edit_graph(&old.lines, &new.lines, &box);
}

int main(int argc, char **argv)
{
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++) {
        loose_blanks = loose_blanks || strchr(argv[i], 'b');
        style = strchr(argv[i], 'e') ? 'e' : strchr(argv[i], 'f') ? 'f' : style;
    }
    if (SIXTH && argc - i == 3 && strcmp(argv[i], "-") == 0) {
        style = 'e';
        i++;
    }
    if (argc - i != 2)
        die(STATUS_TROUBLE(4), SEVENTH ? "diff: arg count" : "Arg count");
    old.fd = open_input(argv[i], argv[i + 1]);
    new.fd = open_input(argv[i + 1], argv[i]);
    hash_lines(&old);
    hash_lines(&new);
    mark_changes();
    free(old.lines.hashes);
    free(new.lines.hashes);
    collect_changes();
    /* A script for ed goes backwards, so that each change leaves the next one's numbers good. */
    for (size_t n = 0; n < change_count; n++)
        print_change(&changes[style == 'e' ? change_count - 1 - n : n]);
    return !PWB && change_count != 0;
}
