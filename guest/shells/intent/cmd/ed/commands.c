/* The commands of section 2.2.4 of the guide, and POSIX's g, v and m. Each reads its arguments
 * before it changes anything. */
#include <ctype.h>
#include <string.h>

#include "ed.h"

static Range range;
static bool can_undo;
static int refused, refused_before; /* the letter of a command that would have lost changes */

void begin_change(void)
{
    if (global_list) /* it is undone as a whole */
        return;
    buffer_checkpoint();
    can_undo = true;
}

void forget_undo(void)
{
    can_undo = false;
}

static void protect_changes(int letter)
{
    if (buffer_changed && refused_before != letter) {
        refused = letter;
        fail("the buffer has not been written");
    }
}

int parse_delimiter(void)
{
    if (*cursor == '\0')
        fail("there is no pattern");
    return *cursor++;
}

/* The current line stays as it is if there is no text. */
static void insert_input(int after)
{
    while (next_line() && strcmp(cursor, ".") != 0)
        buffer_insert(after++, cursor, strlen(cursor));
}

static void change_lines(int letter)
{
    parse_suffix();
    begin_change();
    if (letter == 'a' || letter == 'i')
        current_line = range.last;
    else if (letter != 'j')
        buffer_delete(range.first, range.last);
    else if (range.first != range.last)
        buffer_join(range.first, range.last);
    if (letter != 'd' && letter != 'j')
        insert_input(letter == 'a' ? range.first : range.first - 1);
}

static void transfer_lines(bool moving)
{
    int after;
    parse_address(&after);
    parse_suffix();
    if (after >= range.first && after <= range.last - moving)
        fail("the target is among the lines");
    begin_change();
    if (moving)
        buffer_move(range.first, range.last, after);
    else
        buffer_copy(range.first, range.last, after);
}

static void mark_command(void)
{
    if (!islower(*cursor))
        fail("a mark is a small letter");
    int mark = *cursor++ - 'a';
    parse_suffix();
    buffer_mark(mark, range.last);
}

/* A backslash at the end of a line carries the list on. */
static void parse_global_list(Text *list)
{
    text_set(list, *cursor == '\0' ? "p" : cursor);
    for (char *last; *(last = list->chars + list->length - 1) == '\\'; text_append(list, cursor)) {
        *last = '\n';
        if (!next_line())
            fail("the list is unfinished");
    }
    text_add(list, '\n');
}

static void global_command(bool on_matches)
{
    static Text list;
    int delimiter = parse_delimiter();
    parse_pattern(delimiter);
    accept(delimiter);
    parse_global_list(&list);
    begin_change();
    for (int line = range.last; line >= range.first; line--) {
        if (line_matches(line) == on_matches)
            buffer_flag(line);
    }
    for (int line; (line = buffer_take_flagged()) != 0; global_list = NULL) {
        current_line = line;
        for (global_list = list.chars; next_line();)
            run_command();
    }
    suffix = 0;
}

/* Those that take no address and no argument. */
static void run_simple(int letter)
{
    parse_suffix();
    if (letter == 'q')
        protect_changes(letter);
    if (letter == 'q' || letter == 'Q')
        quit();
    if (letter == 'u') {
        if (!can_undo)
            fail("there is nothing to undo");
        buffer_undo();
    }
    prompting ^= letter == 'P';
    explaining ^= letter == 'H';
    if (last_error && (letter == 'h' || (letter == 'H' && explaining)))
        puts(last_error);
}

static void dispatch(int letter)
{
    switch (letter) {
    case 'a':
    case 'c':
    case 'd':
    case 'i':
    case 'j':
        change_lines(letter);
        break;
    case 'e':
    case 'E':
        if (letter == 'e')
            protect_changes(letter);
        edit_command();
        break;
    case 'f':
        file_command();
        break;
    case 'g':
    case 'v':
        global_command(letter == 'g');
        break;
    case 'k':
        mark_command();
        break;
    case '\0':
    case 'l':
    case 'n':
    case 'p':
        parse_suffix();
        print_lines(range.first, range.last, style_of(letter));
        break;
    case 'm':
    case 't':
        transfer_lines(letter == 'm');
        break;
    case 'r':
        read_command(range.last);
        break;
    case 's':
        substitute_command(&range);
        break;
    case 'w':
        write_command(&range);
        break;
    case '=':
        parse_suffix();
        printf("%d\n", range.last);
        break;
    case '!':
        shell_command();
        break;
    default:
        run_simple(letter);
    }
}

/* The null command is among any letters. */
static bool is_among(int letter, const char *letters)
{
    return strchr(letters, letter) != NULL;
}

static void settle_range(int letter)
{
    int most = is_among(letter, "aikr=") ? 1 : is_among(letter, "cdgjlmnpstvw") ? 2 : 0;
    if (most == 0 && !is_among(letter, "eEfhHPqQu!"))
        fail("no such command");
    if (range.given > most)
        fail("too many addresses");
    bool takes_all = letter == 'w' || letter == 'g' || letter == 'v';
    if (range.given == 0) {
        if (letter == 'r' || letter == '=' || takes_all)
            range.last = last_line;
        else if (letter == 'j' || letter == '\0')
            range.last++;
        if (letter != 'j')
            range.first = takes_all ? 1 : range.last;
    }
    bool takes_zero = most == 0 || letter == 'a' || letter == 'r' || letter == '=';
    if (range.last > last_line || (range.first == 0 && !takes_zero))
        fail("there is no such line");
}

void run_command(void)
{
    refused_before = refused;
    refused = suffix = 0;
    parse_range(&range);
    int letter = *cursor;
    cursor += letter != '\0';
    if (global_list && letter != '\0' && is_among(letter, "eEguv"))
        fail("not within a global command");
    settle_range(letter);
    dispatch(letter);
    if (suffix != 0)
        print_lines(current_line, current_line, suffix);
}
