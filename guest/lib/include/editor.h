/* The buffer of a line editor, and the operations on it. It knows no command syntax.
 *
 * The text lives in a temporary file; memory holds two words a line. Lines count from 1, and
 * place 0 is before the first. The caller checks that the numbers it passes are in range.
 */
#pragma once
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <text.h>

#define EDITOR_MARKS 26

extern int current_line, last_line;
extern bool buffer_changed; /* set by every change; the editor clears it */

/* The editor supplies this, and out_of_memory. Neither returns, and the buffer is whole at both. */
_Noreturn void temporary_file_failed(void);

/* These leave current_line at the last line that they touched. */
void buffer_clear(void);
void buffer_insert(int after, const char *bytes, size_t count);
void buffer_delete(int first, int last); /* current_line: the one that followed, if any */
void buffer_move(int first, int last, int after);
void buffer_copy(int first, int last, int after);
void buffer_join(int first, int last);
/* Newlines in the text part it into several lines. Marks follow the first. */
void buffer_replace(int line, const Text *text);
/* False if the line is not the last one replaced. */
bool buffer_undo_replace(int line);
/* False if no line matched. */
bool buffer_substitute(int first, int last, Regex *regex, const char *replacement, bool every);

/* Undoing any changes, at two more words a line. buffer_undo exchanges the buffer and its current
 * line with those of the checkpoint, which must be later than the last buffer_clear. */
void buffer_checkpoint(void);
void buffer_undo(void);

/* The text lasts until the next call on the buffer. */
Text *buffer_line(int line);
/* Searches round from the line next to the current one, in direction 1 or -1. 0 if none match. */
int buffer_search(Regex *regex, int direction);

/* Both return a count of bytes. Reading drops NULs. */
long buffer_read(int after, FILE *file);
long buffer_write(int first, int last, FILE *file);
/* A RescueWriter for the whole buffer. */
bool buffer_rescue(int fd, const void *unused);

/* A mark follows its line about; buffer_marked gives 0 once the line is gone. */
void buffer_mark(int mark, int line);
int buffer_marked(int mark);

/* For global commands: flags stay on lines while others come and go. */
void buffer_flag(int line);
/* Unflags the first flagged line and returns it, or 0. */
int buffer_take_flagged(void);
