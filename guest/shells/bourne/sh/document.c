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
#define piece token.text /* the lexer has no use for it between lines */

Document *unread_documents;
int overflow_files;

Document *expect_document(bool strips_tabs)
{
    Document **link = &unread_documents;
    while (*link)
        link = &(*link)->next;
    Document *document = *link = allocate_zeroed(sizeof *document);
    document->terminator = compile_token();
    document->strips_tabs = strips_tabs;
    document->literal = token.text.start[strcspn(token.text.start, "\\\"")] != '\0';
    return document;
}

static int open_file(void)
{
    int fd = open_temporary("/tmp");
    if (fd < 0)
        fail("/tmp/sh", "cannot create");
    return fd;
}

static void write_file(int fd, const char *bytes, size_t count)
{
    if (!write_all(fd, bytes, count))
        fail("/tmp/sh", "no space");
}

static void overflow(Document *document)
{
    if (!document->overflow) {
        if (overflow_files == MAX_OVERFLOW_FILES)
            return;
        document->overflow = overflow_fd(overflow_files);
        hide_descriptor(open_file(), document->overflow);
        overflow_files++;
    }
    terminate(piece);
    write_file(document->overflow, piece.start, length_of(piece) + 1);
    piece.next = piece.start;
}

void close_overflow_files(int count)
{
    while (overflow_files > count)
        close(overflow_fd(--overflow_files));
}

/* Adds a line, less its newline, and counts its backquotes. False at the end of the input. */
static bool read_line(const Document *document, int escapable, int *backquotes)
{
    bool in_margin = document->strips_tabs;
    for (;;) {
        int c = document->literal ? read_char() : read_escaped(escapable);
        if (c == '\n' || c == 0)
            return c == '\n';
        in_margin = in_margin && c == '\t';
        if (!in_margin)
            add_marked(c);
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
    piece.next = piece.start;
    for (;;) {
        size_t before = length_of(piece);
        bool is_whole = read_line(document, escapable, &backquotes);
        terminate(piece);
        if (!is_whole || strcmp(piece.start + before, terminator) == 0) {
            document->text = copy_text(piece.start, piece.start + before);
            return;
        }
        put(piece, '\n');
        if (length_of(piece) > PIECE_SIZE && backquotes % 2 == 0)
            overflow(document);
    }
}

void read_documents(void)
{
    Document *document = unread_documents;
    unread_documents = NULL;
    for (; document; document = document->next)
        read_document(document);
}

static void write_piece(const Document *document, const char *text, int fd)
{
    char *mark = scratch_top;
    if (!document->literal) {
        text = expand_briefly(compile_document(text));
        if (flags & TRACE)
            write_string(MESSAGE_FD, text);
    }
    write_file(fd, text, strlen(text));
    release(mark);
}

/* Other processes share the file's pointer, so each read says where it is to start. */
static void write_overflow(const Document *document, int fd)
{
    char block[256];
    piece.next = piece.start;
    for (off_t offset = 0;;) {
        lseek(document->overflow, offset, SEEK_SET);
        int count = read(document->overflow, block, sizeof block), used = 0;
        if (count <= 0)
            return;
        for (; used < count && block[used] != '\0'; used++)
            put(piece, block[used]);
        offset += used;
        if (used < count) {
            terminate(piece);
            write_piece(document, piece.start, fd);
            piece.next = piece.start;
            offset++;
        }
    }
}

int open_document(const Document *document)
{
    int fd = borrow(open_file());
    if (document->overflow)
        write_overflow(document, fd);
    write_piece(document, document->text, fd);
    lseek(fd, 0, SEEK_SET);
    int copy = dup(fd);
    give_back(fd);
    return copy;
}
