/* Here-documents.
 *
 * The text stays with the tree, so a background command cannot lose it. Only the start of a long
 * one goes to a nameless file, in pieces that each end with a NUL and can be substituted alone.
 */
#include <fdio.h>
#include <string.h>
#include <unistd.h>

#include "syntax.h"

#define PIECE_SIZE 2000
#define MAX_OVERFLOW_FILES 6
#define overflow_fd(index) (OPEN_MAX - 1 - (index))

Document *unread_documents;
int overflow_files;

Document *expect_document(bool strips_tabs)
{
    Document **link = &unread_documents;
    while (*link)
        link = &(*link)->next;
    Document *document = *link = arena_alloc(&arena, sizeof *document);
    document->terminator = compile_token();
    document->strips_tabs = strips_tabs;
    document->literal = token.text.chars[strcspn(token.text.chars, "\\\"")] != '\0';
    return document;
}

static int open_scratch(void)
{
    int fd = open_temporary("/tmp");
    if (fd < 0)
        fail("/tmp/sh", "cannot create");
    return fd;
}

static void write_scratch(int fd, const char *bytes, size_t count)
{
    if (!write_all(fd, bytes, count))
        fail("/tmp/sh", "no space");
}

static void overflow(Document *document, Text *piece)
{
    if (!document->overflow) {
        if (overflow_files == MAX_OVERFLOW_FILES)
            return;
        document->overflow = overflow_fd(overflow_files);
        hide_descriptor(open_scratch(), document->overflow);
        overflow_files++;
    }
    write_scratch(document->overflow, piece->chars, piece->length + 1);
    text_clear(piece);
}

void close_overflow_files(int count)
{
    while (overflow_files > count)
        close(overflow_fd(--overflow_files));
}

/* Adds a line, less its newline, and counts its backquotes. False at the end of the input. */
static bool read_line(const Document *document, int escapable, Text *text, int *backquotes)
{
    bool in_margin = document->strips_tabs;
    for (;;) {
        int c = document->literal ? read_char() : read_escaped(escapable);
        if (c == '\n' || c == 0)
            return c == '\n';
        in_margin = in_margin && c == '\t';
        if (!in_margin)
            add_marked(text, c);
        if (c == '`' && !document->literal)
            ++*backquotes;
    }
}

static void read_document(Document *document)
{
    const char *terminator = expand_string(document->terminator);
    if (document->strips_tabs)
        terminator += strspn(terminator, "\t");
    int escapable = *terminator != '\0' ? *terminator & 0377 : '$';
    int backquotes = 0;
    Text *text = &token.text; /* free, since the token is a newline */
    text_clear(text);
    for (;;) {
        size_t start = text->length;
        if (!read_line(document, escapable, text, &backquotes) ||
            strcmp(text_string(text) + start, terminator) == 0) {
            document->text = arena_strndup(&arena, text_string(text), start);
            return;
        }
        text_add(text, '\n');
        if (text->length > PIECE_SIZE && backquotes % 2 == 0)
            overflow(document, text);
    }
}

void read_documents(void)
{
    Document *document = unread_documents;
    unread_documents = NULL;
    for (; document; document = document->next)
        read_document(document);
}

static void write_piece(const Document *document, const char *piece, int fd)
{
    ArenaMark mark;
    arena_mark(&arena, &mark);
    if (!document->literal) {
        piece = expand_briefly(compile_document(piece));
        if (flags & TRACE)
            write_string(MESSAGE_FD, piece);
    }
    write_scratch(fd, piece, strlen(piece));
    arena_release(&arena, &mark);
}

/* Other processes share the file's pointer, so each read says where it is to start. */
static void write_overflow(const Document *document, int fd)
{
    char block[256];
    Text *piece = &token.text;
    text_clear(piece);
    for (off_t offset = 0;;) {
        lseek(document->overflow, offset, SEEK_SET);
        int count = read(document->overflow, block, sizeof block);
        if (count <= 0)
            return;
        const char *end = memchr(block, '\0', count);
        text_append_bytes(piece, block, end ? end - block : count);
        offset += end ? end - block + 1 : count;
        if (end) {
            write_piece(document, piece->chars, fd);
            text_clear(piece);
        }
    }
}

int open_document(const Document *document)
{
    int fd = borrow(open_scratch());
    if (document->overflow)
        write_overflow(document, fd);
    write_piece(document, document->text, fd);
    lseek(fd, 0, SEEK_SET);
    int copy = dup(fd);
    give_back(fd);
    return copy;
}
