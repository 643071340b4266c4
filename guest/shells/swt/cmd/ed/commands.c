#include "ed.h"
#include <ctype.h>
#include <stdlib.h>

#define PAGE_LINES 23

static bool in_global, deletes_backward;
static int commands_since_warning = 2;

static void print_lines(int from, int to)
{
    if (from < 1 || to > last_line)
        error("Line number out of range (< 0 or > $)");
    for (int line = from; line <= to; line++) {
        check_interrupt();
        text_write_line(buffer_line(line), stdout);
    }
    current_line = to;
}

static bool read_print_flag(void)
{
    bool printing = accept('p');
    expect_end();
    return printing;
}

static void current_range(void)
{
    default_range(current_line, current_line);
}

/* a, i and c. The text is the rest of the command after a colon, or the lines up to a dot. */
static void add_text(int letter)
{
    static Text text;
    bool is_inline = accept(':');
    if (!is_inline)
        expect_end();
    if (!is_inline && in_global)
        error("You can't append in a global operation");
    if (letter == 'c') {
        current_range();
        delete_lines(first, last);
    }
    current_line = letter == 'a' || last == 0 ? last : letter == 'c' ? first - 1 : last - 1;
    text_set(&text, cursor);
    if (is_inline)
        insert_line(current_line, &text);
    while (!is_inline && read_input(&text) && !equal(text.chars, "."))
        insert_line(current_line, &text);
}

static bool delete (void)
{
    bool printing = read_print_flag();
    current_range();
    delete_lines(first, last);
    if (deletes_backward)
        current_line = first - 1;
    return printing;
}

static bool transfer(bool moving)
{
    int after = read_address();
    if (after < 0)
        error("There seems to be garbage after your command");
    bool printing = read_print_flag();
    current_range();
    if (moving) {
        move_lines(first, last, after);
    } else {
        buffer_copy(first, last, after);
        adjust_names(after);
    }
    return printing;
}

static bool undo(void)
{
    bool replacing = !accept('d'), printing = read_print_flag();
    undelete(replacing);
    return printing;
}

/* k names a range. n names one line alone, or shows the names of a range. */
static void name_lines(int letter)
{
    bool showing = letter == 'n' && *cursor == '\0';
    int name = read_mark_name(NO_NAME);
    expect_end();
    current_range();
    if (letter == 'n' && !showing) {
        for (int line = 1; line <= last_line; line++) {
            if (*name_of(line) == name)
                *name_of(line) = NO_NAME;
        }
        first = last;
    }
    for (int line = first; line <= last; line++) {
        if (showing)
            printf("%c\n", *name_of(line));
        else
            *name_of(line) = name;
    }
}

static void set_prompt(void)
{
    int delimiter = read_mark_name('\0');
    text_set(&prompt, delimiter == '\0' && prompt.length == 0 ? "* " : "");
    while (*cursor != delimiter && *cursor != '\0')
        text_add(&prompt, swt_escaped(&cursor));
}

static void set_option(void)
{
    if (accept('p')) {
        set_prompt();
    } else if (accept('k')) {
        complain(buffer_changed ? "not saved" : "saved");
    } else if (accept('g')) {
        failed_substitutes_continue = !failed_substitutes_continue;
        complain("failed global substitutes %s", failed_substitutes_continue ? "continue" : "stop");
    } else if (!accept('d')) {
        error("Can't recognize option after 'o'");
    } else if (*cursor == '\0') {
        puts(deletes_backward ? "<" : ">");
    } else if (equal(cursor, "<") || equal(cursor, ">")) {
        deletes_backward = *cursor == '<';
    } else {
        error("Expected '<', '>', or nothing after 'od'");
    }
}

/* Unsaved text is dropped only by a ! or at the second asking. */
static void guard_changes(void)
{
    if (!accept('!') && buffer_changed && commands_since_warning > 1) {
        commands_since_warning = 0;
        complain("(not saved)");
        error("Changes have been made since last 'w' command");
    }
}

static void show_installation(void)
{
    FILE *file = open_input("=installation=");
    if (!file)
        error("Can't open file to read");
    copy_stream(file, stdout);
    close_input(file);
}

static void print_page(void)
{
    int from = addresses == 0 ? current_line + 1 : first, to = addresses > 1 ? last : last_line;
    expect_end();
    if (from > to)
        error("At end or beginning");
    print_lines(from, to - from < PAGE_LINES ? to : from + PAGE_LINES - 1);
}

/* False if the letter is no command on files or the editor itself. */
static bool run_general(int letter)
{
    if (letter == 'e') {
        guard_changes();
        edit_file(read_file_name());
    } else if (letter == 'f') {
        const char *name = read_file_name();
        if (name != file_name.chars)
            text_set(&file_name, name);
        puts(name);
    } else if (letter == 'r') {
        read_file(last, read_file_name());
    } else if (letter == 'w') {
        bool appending = !accept('!') && (accept('+') || accept('>'));
        write_file(read_file_name(), appending);
    } else if (letter == 'q') {
        guard_changes();
        expect_end();
        close_input(stdin);
        exit(0);
    } else if (letter == 'o') {
        set_option();
    } else if (letter == 'l') {
        show_installation();
    } else if (letter == '?') {
        complain("%s", last_error);
    } else if (letter == '~') {
        escape_to_shell();
    } else {
        return false;
    }
    return true;
}

/* True if the current line is then to be printed. */
static bool dispatch(int letter)
{
    switch (letter) {
    case 'a':
    case 'c':
    case 'i':
        add_text(letter);
        return false;
    case 'd':
        return delete ();
    case 'j':
        return join();
    case 'k':
    case 'n':
        name_lines(letter);
        return false;
    case 'm':
    case 'y':
        return transfer(letter == 'm');
    case 'p':
        expect_end();
        current_range();
        print_lines(first, last);
        return false;
    case 's':
        return substitute(in_global);
    case 't':
        return translit();
    case 'u':
        return undo();
    case 'v':
        overlay();
        return false;
    case '=':
        printf("%d\n", last);
        return read_print_flag();
    case ':':
        print_page();
        return false;
    case '\0':
        current_line = addresses > 0 || in_global ? last : current_line + 1;
        return true;
    }
    if (!run_general(letter))
        error("No command recognized");
    return false;
}

static void run_command(void)
{
    if (dispatch(tolower(read_mark_name('\0'))))
        print_lines(current_line, current_line);
}

/* [ ' name | ! name ] [ g/pattern/ | x/pattern/ ]. False if there is neither. */
static bool flag_lines(void)
{
    bool wants_name = accept('\''), by_name = wants_name || accept('!');
    int name = by_name ? read_mark_name(NO_NAME) : 0;
    bool wants_match = accept('g'), by_pattern = wants_match || accept('x');
    if (!by_name && !by_pattern)
        return false;
    if (by_pattern)
        read_pattern(read_mark_name('\0'));
    default_range(1, last_line);
    while (buffer_take_flagged() != 0)
        continue;
    for (int line = first; line <= last; line++) {
        if ((!by_name || (*name_of(line) == name) == wants_name) &&
            (!by_pattern || line_matches(&pattern, buffer_line(line)) == wants_match))
            buffer_flag(line);
    }
    return true;
}

void run_command_line(void)
{
    if (commands_since_warning < 2)
        commands_since_warning++;
    in_global = false;
    read_addresses();
    if (!flag_lines()) {
        run_command();
        return;
    }
    in_global = true;
    const char *command = cursor;
    for (int line; (line = buffer_take_flagged()) != 0;) {
        check_interrupt();
        current_line = line;
        cursor = command;
        read_addresses();
        run_command();
    }
}
