/* The commands: their keys, their names and their help. */
#include "jove.h"
#include <stdio.h>
#include <string.h>

#define NUL_KEY CONTROL('@')
#define X(key) (CONTROL_X | (key))

typedef struct {
    const char *name;
    void (*run)(void);
    int key, other_key; /* NUL_KEY can only be the first */
    const char *help;
} Command;

Deed this_deed, last_deed;

static void describe_command(void), execute_named_command(void), list_buffers(void), abort_command(void);

static const Command commands[] = {
    {"save-file", save_file, X(CONTROL('S')), X('s'), "save the buffer"},
    {"write-file", write_file, X(CONTROL('W')), 0, "save it under another name"},
    {"find-file", find_file, X(CONTROL('F')), 0, "edit another file"},
    {"exit-jove", exit_jove, X(CONTROL('C')), 0, "leave"},
    {"abort", abort_command, CONTROL('G'), 0, "give up a question"},
    {"forward-character", forward_character, CONTROL('F'), KEY_RIGHT, "move right"},
    {"backward-character", backward_character, CONTROL('B'), KEY_LEFT, "move left"},
    {"next-line", next_line, CONTROL('N'), KEY_DOWN, "move down"},
    {"previous-line", previous_line, CONTROL('P'), KEY_UP, "move up"},
    {"forward-word", forward_word, META | 'f', 0, "move past a word"},
    {"backward-word", backward_word, META | 'b', 0, "move back a word"},
    {"beginning-of-line", beginning_of_line, CONTROL('A'), KEY_HOME, "go to the line's start"},
    {"end-of-line", end_of_line, CONTROL('E'), KEY_END, "go to the line's end"},
    {"next-page", next_page, CONTROL('V'), KEY_PAGE_DOWN, "show the next page"},
    {"previous-page", previous_page, META | 'v', KEY_PAGE_UP, "show the page before"},
    {"beginning-of-file", beginning_of_file, META | '<', 0, "go to the start"},
    {"end-of-file", end_of_file, META | '>', 0, "go to the end"},
    {"goto-line", goto_line, META | 'g', 0, "go to a line by number"},
    {"what-line", what_line, X('='), 0, "show the line's number"},
    {"search-forward", search_forward, CONTROL('S'), 0, "search; twice repeats"},
    {"search-reverse", search_reverse, CONTROL('R'), 0, "search backward"},
    {"query-replace-string", query_replace_string, META | '%', META | 'q', "replace, asking each time"},
    {"replace-string", replace_string, META | 'r', 0, "replace from here to the end"},
    {"newline", newline, '\r', '\n', "start a new line"},
    {"open-line", open_line, CONTROL('O'), 0, "break the line and stay"},
    {"quoted-insert", quoted_insert, CONTROL('Q'), 0, "insert the next key itself"},
    {"transpose-characters", transpose_characters, CONTROL('T'), 0, "swap two characters"},
    {"delete-next-character", delete_next_character, CONTROL('D'), KEY_DELETE, "delete rightwards"},
    {"delete-previous-character", delete_previous_character, RUBOUT, '\b', "delete leftwards"},
    {"kill-to-end-of-line", kill_to_end_of_line, CONTROL('K'), 0, "kill the rest of the line"},
    {"kill-next-word", kill_next_word, META | 'd', 0, "kill a word"},
    {"kill-previous-word", kill_previous_word, META | RUBOUT, META | '\b', "kill a word leftwards"},
    {"set-mark", set_mark, NUL_KEY, META | ' ', "mark one end of the region"},
    {"exchange-point-and-mark", exchange_point_and_mark, X(CONTROL('X')), 0, "go to its other end"},
    {"kill-region", kill_region, CONTROL('W'), 0, "kill from the mark to here"},
    {"copy-region", copy_region, META | 'w', 0, "copy that, to be yanked"},
    {"yank", yank, CONTROL('Y'), 0, "insert what was last killed"},
    {"select-buffer", select_buffer, X('b'), 0, "go to another buffer"},
    {"list-buffers", list_buffers, X(CONTROL('B')), 0, "list them"},
    {"split-current-window", split_window, X('2'), 0, "make two windows"},
    {"delete-other-windows", one_window, X('1'), 0, "keep only this window"},
    {"next-window", other_window, X('o'), 0, "go to the other window"},
    {"next-error", next_error, X(CONTROL('N')), 0, "go to the next message of -p"},
    {"find-tag", find_tag, X(CONTROL('T')), META | '.', "go to a tag"},
    {"redraw-display", redraw_display, CONTROL('L'), 0, "draw the screen afresh"},
    {"execute-named-command", execute_named_command, META | 'x', 0, "run a command by name"},
    {"describe-command", describe_command, META | '?', 0, "show a command's keys"},
    {0},
};

static void abort_command(void)
{
    say("Aborted.");
}

static void append_key_name(char *text, int key)
{
    static const char *const function_keys[] = {"Up", "Down", "Right", "Left", "Home", "End", "Delete", "PgUp", "PgDn", "that key"};
    strcat(text, key & CONTROL_X ? "^X " : "");
    strcat(text, key & META ? "Esc " : "");
    key &= ~(CONTROL_X | META);
    char plain[] = {'^', key < ' ' ? key + '@' : key, '\0'};
    strcat(text, key >= KEY_UP   ? function_keys[key - KEY_UP]
                 : key == RUBOUT ? "DEL"
                 : key == '\r'   ? "Return"
                 : key == ' '    ? "Space"
                                 : plain + (key >= ' '));
}

static void describe(char line[ROW_SIZE], const Command *command)
{
    char keys[32] = "";
    append_key_name(keys, command->key);
    if (command->other_key)
        append_key_name(strcat(keys, ", "), command->other_key);
    snprintf(line, ROW_SIZE, "%-17s %-26s %s", keys, command->name, command->help);
}

/* A list is shown over the windows, a page at a time. */
static int listed_rows;

static bool end_page(const char *question)
{
    while (listed_rows < MESSAGE_ROW)
        show_text(listed_rows++, "");
    move_cursor(MESSAGE_ROW, show_text(MESSAGE_ROW, question));
    listed_rows = 0;
    redraw_all();
    return read_key() == ' ';
}

static bool list_line(const char *line)
{
    if (listed_rows == MESSAGE_ROW && !end_page("Space shows more; any other key goes back. "))
        return false;
    show_text(listed_rows++, line);
    return true;
}

static void list_buffers(void)
{
    char line[ROW_SIZE];
    for (const Buffer *buffer = killed.next; buffer; buffer = buffer->next) {
        snprintf(line, sizeof line, "%c %-16s %s", buffer->is_modified ? '*' : ' ', buffer->name,
                 buffer->path ? buffer->path : "[No file]");
        if (!list_line(line))
            return;
    }
    end_page("Any key goes back. ");
}

/* The command of that name, or the only one whose name begins so. */
static const Command *command_named(const char *name)
{
    const Command *found = NULL;
    int count = 0;
    for (const Command *command = commands; command->name; command++) {
        if (strcmp(command->name, name) == 0)
            return command;
        if (strncmp(command->name, name, strlen(name)) == 0) {
            found = command;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

static void describe_command(void)
{
    char name[ANSWER_SIZE], line[ROW_SIZE];
    bool any = false;
    if (!ask("describe-command (Return for all): ", name, false))
        return;
    const Command *only = command_named(name);
    if (only) {
        describe(line, only);
        say("%s", line);
        return;
    }
    for (const Command *command = commands; command->name; command++) {
        if (!strstr(command->name, name))
            continue;
        any = true;
        describe(line, command);
        if (!list_line(line))
            return;
    }
    if (any)
        end_page("Any key goes back. ");
    else
        say("There is no command %s.", name);
}

static void execute_named_command(void)
{
    char name[ANSWER_SIZE];
    const Command *command;
    do {
        if (!ask(": ", name, false))
            return;
        command = command_named(name);
    } while (command && command->run == execute_named_command);
    if (command)
        command->run();
    else
        say("\"%s\" does not name one command.", name);
}

static void obey_command_key(int key)
{
    char name[32] = "";
    if (key == CONTROL('X') && (key = X(read_key())) == X(CONTROL('G')))
        key = CONTROL('G');
    int letter = key & ~(CONTROL_X | META);
    if (letter >= 'A' && letter <= 'Z')
        key += 'a' - 'A';
    for (const Command *command = commands; command->name; command++) {
        if (key == command->key || (key == command->other_key && key != NUL_KEY)) {
            command->run();
            return;
        }
    }
    append_key_name(name, key);
    say("Nothing is bound to %s. ^X^C leaves, and Esc ? gives help.", name);
}

void obey_key(void)
{
    int key = read_key();
    last_deed = this_deed;
    this_deed = DID_OTHER;
    if (key == '\t' || (key >= ' ' && key <= 0377 && key != RUBOUT))
        insert_typed(key);
    else
        obey_command_key(key);
}
