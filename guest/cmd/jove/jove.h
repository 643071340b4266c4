/* jove, a screen editor. Commands change buffers and windows; redisplay then makes the screen agree. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

#define ROWS 24
#define COLUMNS 80
#define MESSAGE_ROW (ROWS - 1)
#define ROW_SIZE 200     /* bytes that one row can show */
#define CAPACITY 35000u /* bytes of text in all buffers; the Prime has room for little more */
#define ANSWER_SIZE 128

/* A key is a byte or one of these, perhaps with a prefix. */
enum { KEY_UP = 0400, KEY_DOWN, KEY_RIGHT, KEY_LEFT, KEY_HOME, KEY_END, KEY_DELETE, KEY_PAGE_UP, KEY_PAGE_DOWN, KEY_UNKNOWN };
#define CONTROL(c) ((c) & 037)
#define ESCAPE 033
#define RUBOUT 0177
#define META 01000
#define CONTROL_X 02000

typedef unsigned Position; /* a count of bytes from a buffer's start */

typedef struct Buffer {
    struct Buffer *next;
    const char *name;
    char *path; /* NULL if it has no file */
    Position start, length; /* in the space that all buffers share */
    Position point, mark;   /* the point is a window's while one shows the buffer */
    unsigned first_line;    /* where the first visit is to start, or 0 */
    bool is_read, is_modified, has_mark;
} Buffer;

typedef struct {
    Buffer *buffer;
    Position top, point;
    int first_row, rows; /* its mode line comes after these */
} Window;

/* buffer.c */
extern Buffer killed; /* heads the list of buffers */
Buffer *new_buffer(const char *path);
int byte_at(const Buffer *buffer, Position at);
/* The rest of the buffer in one piece, good until the next call or change to any buffer. */
const char *bytes_from(const Buffer *buffer, Position at);
/* May drop unchanged buffers that no window shows; they are read again when visited. */
bool make_room(size_t count);
/* These two say so, and change nothing, if there is no room. */
bool insert(Buffer *buffer, Position at, const char *bytes, size_t count);
bool copy_text(Buffer *to, Position at, const Buffer *from, Position start, size_t count);
void erase(Buffer *buffer, Position at, size_t count);
Position line_start(const Buffer *buffer, Position at);
Position line_end(const Buffer *buffer, Position at);

/* glyph.c */
typedef struct {
    char text[9]; /* what to send */
    int width;
    int size; /* of the character in the buffer */
} Glyph;

/* How the character at `bytes`, of which `left` are there, looks at a column. */
void make_glyph(Glyph *glyph, const char *bytes, size_t left, unsigned column);
void glyph_at(Glyph *glyph, const Buffer *buffer, Position at, unsigned column);
Position next_character(const Buffer *buffer, Position at);
Position previous_character(const Buffer *buffer, Position at);
unsigned column_of(const Buffer *buffer, Position at);
Position position_at_column(const Buffer *buffer, Position line, unsigned column);

/* terminal.c */
void open_terminal(void);
void close_terminal(void);
void send(const char *bytes, size_t count);
void send_format(const char *format, ...);
int read_byte(void);
void unread_byte(int c);
int read_key(void);

/* screen.c */
void clear_screen(void);
void move_cursor(int row, int column);
void show_row(int row, const char *text, bool is_reversed);
unsigned hash_row(const char *text);
/* Scrolls rows that the screen already has to where `wanted`, their hashes, will need them. */
void reuse_rows(int first, int count, const unsigned *wanted);

/* display.c */
void note_change(const Buffer *buffer, Position at, bool spans_lines);
void redraw_all(void);
void redisplay(void);
/* Shows any bytes safely, and returns the column after them. If too long they lose their start. */
int show_text(int row, const char *text);
/* Shown in place of the help line until the next key. */
void say(const char *format, ...);
const char *pending_message(void);

/* window.c */
extern Window windows[2], *window;
extern int window_count;
extern Buffer *last_buffer;
bool is_shown(const Buffer *buffer);
/* False, having said why, if its file cannot be read. */
bool visit(Buffer *buffer);
void centre_point(Window *shown);
void split_window(void), one_window(void), other_window(void), next_page(void), previous_page(void);
void redraw_display(void), select_buffer(void);

/* prompt.c */
extern char **named_files; /* ended by NULL */
/* False if the user gives up. */
bool ask(const char *question, char answer[ANSWER_SIZE], bool wants_file);
/* One of `choices`, or 0 for ^G. */
int ask_key(const char *question, const char *choices);
bool confirm(const char *question);

/* files.c */
Buffer *buffer_for(const char *path);
bool read_file(Buffer *buffer);
void find_file(void), save_file(void), write_file(void), exit_jove(void);
_Noreturn void rescue_and_exit(void);

/* motion.c */
Position word_end(void), word_start(void);
void go_to_line(unsigned line);
void forward_character(void), backward_character(void), forward_word(void), backward_word(void);
void next_line(void), previous_line(void), beginning_of_line(void), end_of_line(void);
void beginning_of_file(void), end_of_file(void), goto_line(void), what_line(void);
void set_mark(void), exchange_point_and_mark(void);

/* edit.c */
void insert_typed(int first_byte);
void newline(void), open_line(void), quoted_insert(void), transpose_characters(void);
void delete_next_character(void), delete_previous_character(void);
void kill_to_end_of_line(void), kill_next_word(void), kill_previous_word(void);
void kill_region(void), copy_region(void), yank(void);

/* search.c */
/* Moves `at` to the start of the nearest match, which may be where it is. */
bool find(const Buffer *buffer, Position *at, const char *text, bool forwards);
void search_forward(void), search_reverse(void), query_replace_string(void), replace_string(void);

/* places.c */
void go_to_tag(const char *tag);
void parse_errors(const char *path);
void find_tag(void), next_error(void);

/* commands.c */
/* What a command did, for the next to build on. */
typedef enum { DID_OTHER, DID_KILL, DID_CHANGE_LINE } Deed;
extern Deed this_deed, last_deed;
void obey_key(void);
