/* The cycle: read a line, apply the commands that select it, print it. */
#include "sed.h"
#include <alloc.h>
#include <edition.h>
#include <string.h>
#include <visible.h>

/* What a command asks for next. */
typedef enum { CONTINUE, JUMP, END_CYCLE, DELETE, RESTART, QUIT } Flow;

bool quiet;

static Text pattern_space, hold_space, scratch;
static bool substituted; /* since the last line was read or `t` taken */

/* The a and r commands whose output waits for the end of the cycle. */
static const Command **pending;
static size_t pending_count;

static bool address_matches(const Address *address)
{
    if (address->kind == MATCHING_LINE)
        return regex_matches(address->regex, &pattern_space);
    return address->kind == LINE_NUMBER ? line_number == address->number : at_last_line();
}

static bool addresses_match(Command *command)
{
    const Address *last = &command->last;
    if (command->first.kind == NO_ADDRESS)
        return true;
    if (!command->in_range) {
        bool found = address_matches(&command->first);
        command->in_range = found && last->kind != NO_ADDRESS;
        return found;
    }
    if (last->kind != LINE_NUMBER) {
        command->in_range = last->kind == LAST_LINE || !address_matches(last);
        return true;
    }
    command->in_range = line_number < last->number;
    return line_number <= last->number;
}

static bool selects(Command *command)
{
    if (addresses_match(command) == command->negated)
        return false;
    return !PWB || command->guard.kind == NO_ADDRESS ||
           address_matches(&command->guard) != command->guard_negated;
}

/* However a range comes to its end, `c` must then give its text. */
static bool range_goes_on(const Command *command)
{
    return command->in_range && !at_last_line() &&
           (command->last.kind != LINE_NUMBER || line_number < command->last.number);
}

static void copy_file(const char *name)
{
    FILE *file = fopen(name, "r");
    if (file) {
        for (int c; (c = getc(file)) != EOF;)
            putc(c, stdout);
        fclose(file);
    }
}

static void write_pending(void)
{
    for (size_t i = 0; i < pending_count; i++) {
        if (pending[i]->letter == 'a')
            puts(pending[i]->text);
        else
            copy_file(pending[i]->text);
    }
    pending_count = 0;
}

static bool next_line(Text *line)
{
    write_pending();
    substituted = false;
    return read_input(line);
}

static void print_unless_quiet(void)
{
    if (!quiet)
        text_write_line(&pattern_space, stdout);
}

static void copy_text(Text *to, const Text *from)
{
    text_clear(to);
    text_append_bytes(to, from->chars, from->length);
}

static void append_line(Text *to, const Text *from)
{
    text_add(to, '\n');
    text_append_bytes(to, from->chars, from->length);
}

static size_t first_line_length(void)
{
    const char *newline = memchr(pattern_space.chars, '\n', pattern_space.length);
    return newline ? (size_t)(newline - pattern_space.chars) : pattern_space.length;
}

/* For p and P. PWB's never show a line that the cycle will show. */
static void print(int letter)
{
    if (PWB && !quiet)
        return;
    fwrite(pattern_space.chars, 1, letter == 'P' ? first_line_length() : pattern_space.length, stdout);
    putc('\n', stdout);
}

static Flow delete_first_line(void)
{
    size_t deleted = first_line_length() + 1;
    if (deleted > pattern_space.length)
        return DELETE;
    size_t kept = pattern_space.length - deleted;
    memmove(pattern_space.chars, pattern_space.chars + deleted, kept);
    text_truncate(&pattern_space, kept);
    return RESTART;
}

/* Flushed at once, since an `r` may read the same file. */
static void write_to_file(FILE *file)
{
    text_write_line(&pattern_space, file);
    fflush(file);
}

static void substitute(const Command *command)
{
    if (!regex_substitute(command->regex, &pattern_space, command->text, command->every, &scratch))
        return;
    text_swap(&pattern_space, &scratch);
    substituted = true;
    if (command->print != 0)
        print(command->print);
    if (command->file)
        write_to_file(command->file);
}

static void translate(const char *table)
{
    char *at = pattern_space.chars;
    for (size_t left = pattern_space.length; left != 0; left--, at++)
        *at = table[*at & 0377];
}

/* The commands after which the next one always follows. */
static void edit(const Command *command)
{
    switch (command->letter) {
    case 'a':
    case 'r':
        pending = xresize(pending, pending_count + 1, sizeof *pending);
        pending[pending_count++] = command;
        break;
    case 'g':
        copy_text(&pattern_space, &hold_space);
        break;
    case 'G':
        append_line(&pattern_space, &hold_space);
        break;
    case 'h':
        copy_text(&hold_space, &pattern_space);
        break;
    case 'H':
        append_line(&hold_space, &pattern_space);
        break;
    case 'i':
        puts(command->text);
        break;
    case 'l':
        write_visibly(&pattern_space, stdout);
        break;
    case 'p':
    case 'P':
        print(command->letter);
        break;
    case 's':
        substitute(command);
        break;
    case 'w':
        write_to_file(command->file);
        break;
    case 'x':
        text_swap(&pattern_space, &hold_space);
        break;
    case 'y':
        translate(command->text);
        break;
    case '=':
        printf("%ld\n", line_number);
        break;
    }
}

static Flow execute(const Command *command)
{
    switch (command->letter) {
    case 'b':
        return JUMP;
    case 't':
        if (!substituted)
            return CONTINUE;
        substituted = false;
        return JUMP;
    case 'c':
        if (!range_goes_on(command))
            puts(command->text);
        return DELETE;
    case 'd':
        return DELETE;
    case 'D':
        return delete_first_line();
    case 'n':
        print_unless_quiet();
        return next_line(&pattern_space) ? CONTINUE : DELETE;
    case 'N':
        if (!next_line(&scratch))
            return DELETE;
        append_line(&pattern_space, &scratch);
        return CONTINUE;
    case 'q':
        return QUIT;
    default:
        edit(command);
        return CONTINUE;
    }
}

static Flow run_cycle(Command *command)
{
    for (; command; command = command->next) {
        Flow flow = command->letter == '{' ? JUMP : CONTINUE;
        if (selects(command))
            flow = execute(command);
        if (flow == JUMP && (command = command->target) == NULL)
            break;
        if (flow != JUMP && flow != CONTINUE)
            return flow;
    }
    return END_CYCLE;
}

void run_script(Command *script)
{
    Flow flow = END_CYCLE;
    while (flow == RESTART || (flow != QUIT && next_line(&pattern_space))) {
        flow = run_cycle(script);
        if (flow == END_CYCLE || flow == QUIT)
            print_unless_quiet();
        write_pending();
    }
}
