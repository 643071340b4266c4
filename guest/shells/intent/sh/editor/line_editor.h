/* The shell line editor: section 2.1 of the guide. */
#pragma once
#include <stdbool.h>
#include <text.h>

/* edit.c: prompts, and has a line typed into the empty `line`. False at the end of the input. */
bool edit_line(Text *line, const char *prompt, int keyboard, int screen);

/* keys.c */
/* A key is a byte, or one of these. */
enum { KEY_NONE = -1, KEY_ESC = 033, KEY_DEL = 0177, KEY_UP = 256, KEY_DOWN, KEY_RIGHT, KEY_LEFT,
       KEY_HOME, KEY_END, KEY_PAGE_UP, KEY_PAGE_DOWN, KEY_DELETE, KEY_UNKNOWN };

void set_standard_keymaps(void);
/* Pushes an Undo that gives the terminal its modes back. */
void start_reading_keys(int keyboard);
/* Both give KEY_NONE when there will be no more. */
int read_byte(void);
int read_key(void);
/* The name of the action that the current keymap gives a key, or NULL. */
const char *action_for(int key);

/* display.c. The line keeps to one row, and scrolls sideways. */
void start_display(int screen, const char *prompt);
void update_display(const Text *line, size_t cursor);
void print_on_screen(const char *text);
#define continues_character(c) (((c) & 0300) == 0200)

/* complete.c: what to insert after the first `length` bytes of the line, in scratch memory. */
const char *completion(const char *line, size_t length);
