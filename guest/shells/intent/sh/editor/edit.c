/* The line editor's actions, and its history. */
#include <stdlib.h>
#include <string.h>

#include "../shell.h"
#include "line_editor.h"

#define HISTORY_LINES 50
#define LEAST_HISTORY 20
#define HISTORY_BUDGET 2000 /* bytes; beyond them only the least is kept */

static Text *line;
static size_t cursor;
static enum { EDITING, ACCEPTED, INPUT_ENDED, WANTS_REDRAWING } state;

static char *history[HISTORY_LINES]; /* oldest first */
static int history_count, recalled;
static size_t history_size;
static Text draft; /* the line being typed, while another is recalled */

static void remember_line(void)
{
    while (history_count == HISTORY_LINES ||
           (history_count >= LEAST_HISTORY && history_size > HISTORY_BUDGET)) {
        history_size -= strlen(history[0]);
        free(history[0]);
        memmove(history, history + 1, --history_count * sizeof *history);
    }
    char *copy = strdup(line->chars);
    if (copy) {
        history[history_count++] = copy;
        history_size += line->length;
    }
}

static void recall(int index)
{
    if (index < 0 || index > history_count)
        return;
    if (recalled == history_count)
        text_set(&draft, line->chars);
    text_set(line, index == history_count ? draft.chars : history[index]);
    recalled = index;
    cursor = line->length;
}

static void insert(const char *bytes, size_t count)
{
    text_reserve(line, count);
    char *place = line->chars + cursor;
    memmove(place + count, place, line->length - cursor + 1);
    memcpy(place, bytes, count);
    line->length += count;
    cursor += count;
}

static void insert_key(int key)
{
    char byte = key;
    if (key > 0 && key < KEY_UP)
        insert(&byte, 1);
}

static void erase(size_t start, size_t end)
{
    memmove(line->chars + start, line->chars + end, line->length - end + 1);
    line->length -= end - start;
    cursor = start;
}

static size_t previous_place(void)
{
    size_t place = cursor;
    while (place > 0 && continues_character(line->chars[--place]))
        continue;
    return place;
}

static size_t next_place(void)
{
    size_t place = cursor;
    while (place < line->length && continues_character(line->chars[++place]))
        continue;
    return place;
}

static void go_home(void) { cursor = 0; }
static void go_to_end(void) { cursor = line->length; }
static void go_left(void) { cursor = previous_place(); }
static void go_right(void) { cursor = next_place(); }
static void delete_left(void) { erase(previous_place(), cursor); }
static void delete_under(void) { erase(cursor, next_place()); }
static void kill_to_end(void) { erase(cursor, line->length); }
static void kill_line(void) { erase(0, line->length); }
static void recall_older(void) { recall(recalled - 1); }
static void recall_newer(void) { recall(recalled + 1); }
static void recall_oldest(void) { recall(0); }
static void recall_draft(void) { recall(history_count); }
static void insert_next(void) { insert_key(read_byte()); }
static void accept_line(void) { state = ACCEPTED; }

static void delete_or_end(void)
{
    if (line->length == 0)
        state = INPUT_ENDED;
    delete_under();
}

static void complete(void)
{
    const char *more = completion(line->chars, cursor);
    insert(more, strlen(more));
}

static void clear_screen(void)
{
    print_on_screen("\033[H\033[2J");
    state = WANTS_REDRAWING;
}

static void redraw(void)
{
    print_on_screen("\n");
    state = WANTS_REDRAWING;
}

static const struct {
    const char *name;
    void (*act)(void);
} actions[] = {
    {"home", go_home},          {"end", go_to_end},            {"left", go_left},
    {"right", go_right},        {"backspace", delete_left},    {"delete", delete_under},
    {"kill-end", kill_to_end},  {"delete-eof", delete_or_end}, {"kill-line", kill_line},
    {"up", recall_older},       {"down", recall_newer},        {"first", recall_oldest},
    {"last", recall_draft},     {"quote", insert_next},        {"complete", complete},
    {"clear", clear_screen},    {"redraw", redraw},            {"accept", accept_line},
};

static void obey(int key)
{
    ArenaMark mark = scratch;
    const char *name = action_for(key);
    if (!name && key != KEY_ESC)
        insert_key(key);
    for (size_t i = 0; name && i < sizeof actions / sizeof *actions; i++) {
        if (strcmp(actions[i].name, name) == 0)
            actions[i].act();
    }
    arena_release(&scratch, &mark);
}

/* True while the bytes of a UTF-8 character are still arriving. */
static bool is_within_character(void)
{
    size_t start = previous_place();
    int first = line->chars[start] & 0377;
    size_t length = first >= 0360 ? 4 : first >= 0340 ? 3 : first >= 0300 ? 2 : 0;
    return cursor != 0 && cursor - start < length;
}

bool edit_line(Text *empty, const char *prompt, int keyboard, int screen)
{
    line = empty;
    text_string(line);
    cursor = 0;
    recalled = history_count;
    start_reading_keys(keyboard);
    for (state = WANTS_REDRAWING; state == EDITING || state == WANTS_REDRAWING;) {
        if (state == WANTS_REDRAWING)
            start_display(screen, prompt);
        state = EDITING;
        if (!is_within_character())
            update_display(line, cursor);
        int key = read_key();
        if (key == KEY_NONE)
            state = INPUT_ENDED;
        else
            obey(key);
    }
    print_on_screen("\n");
    pop_undo();
    text_free(&draft);
    if (state == ACCEPTED && line->length != 0)
        remember_line();
    return state == ACCEPTED;
}
