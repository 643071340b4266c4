/* Procedure segments: text files of `entry NAME (PARAMETER TYPE ...) [RESULT-TYPE]` lines, each
 * followed by its body. Only the entry that is wanted is kept in memory. */
#include "shell.h"
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* A file of data must not use up memory just because it has a command's name. */
#define LONGEST_FIRST_LINE 2000

_Noreturn void no_such_entry(const Value *segment, const Value *entry)
{
    fail("Entry %s not found in segment %s.", entry->chars, segment->chars);
}

/* The index of the first command that is not empty, or else the length. */
static size_t first_command(const Value *sequence)
{
    size_t i = 0;
    while (i < sequence->length && sequence->items[i]->kind == COMMAND && sequence->items[i]->length == 0)
        i++;
    return i;
}

static const Value *declaration_in(const Value *sequence)
{
    size_t first = first_command(sequence);
    if (first == sequence->length)
        return NULL;
    const Value *command = sequence->items[first];
    bool declares = command->kind == COMMAND && command->length >= 3 && is_word(command->items[0], "entry") &&
                    command->items[1]->kind == STRING && command->items[2]->kind == LIST;
    return declares ? command : NULL;
}

/* The line's commands, held, if it is an entry line. */
static Value *as_entry_line(const Value *line)
{
    if (!strstr(line->chars, "entry"))
        return NULL;
    size_t height = held_count;
    Value *sequence = parse_entry_line(line);
    if (declaration_in(sequence))
        return sequence;
    release_to(height);
    return NULL;
}

/* Adds a type to the signature in `scratch`. */
static bool add_type(const Value *type, const char *suffix)
{
    const Value *scalar = type;
    while (scalar->kind == LIST && scalar->length == 1)
        scalar = scalar->items[0];
    int letter = scalar->kind == STRING ? type_letter(scalar->chars, suffix) : 0;
    if (letter == 0)
        return false;
    for (; type != scalar; type = type->items[0])
        text_add(&scratch, '(');
    text_add(&scratch, letter);
    return true;
}

/* These two hold what they return, which is NULL for a bad declaration. */
static Value *signature_of(const Value *parameters)
{
    size_t count = parameters->length;
    bool repeats = count % 2 != 0;
    if (repeats && (--count == 0 || !is_word(parameters->items[count], "...")))
        return NULL;
    text_clear(&scratch);
    for (size_t i = 0; i < count; i += 2) {
        const Value *type = parameters->items[i + 1];
        if (parameters->items[i]->kind != STRING)
            return NULL;
        if (add_type(type, ""))
            continue;
        if (i + 2 != count || type->kind != STRING || !add_type(type, "..."))
            return NULL;
        repeats = true;
    }
    if (repeats)
        text_add(&scratch, '*');
    return new_string(scratch.chars, scratch.length);
}

static Value *result_type_of(const Value *declaration)
{
    if (declaration->length == 3)
        return hold(&null);
    text_clear(&scratch);
    return declaration->length == 4 && add_type(declaration->items[3], "") ? string_of(scratch.chars) : NULL;
}

static void hold_parameter_names(const Value *parameters)
{
    size_t height = held_count;
    for (size_t i = 0; i + 1 < parameters->length; i += 2)
        hold(parameters->items[i]);
    gather(LIST, height);
}

static bool is_blank_or_comment(const char *line)
{
    line += strspn(line, " \t");
    return *line == '\0' || (*line == '"' && line[1 + strcspn(line + 1, "\";")] == '\0');
}

static void hold_body(Reader *reader, const Value *entry_line)
{
    size_t height = held_count;
    for (size_t i = first_command(entry_line) + 1; i < entry_line->length; i++)
        hold(entry_line->items[i]);
    if (held_count != height)
        gather(SEQUENCE, height);
    for (Value *line; (line = read_line(reader, 0)) != NULL;) {
        if (as_entry_line(line)) {
            release_to(held_count - 2);
            break;
        }
        if (is_blank_or_comment(line->chars))
            release_to(held_count - 1);
    }
    gather(LIST, height);
}

static Value *read_procedure(Reader *reader, Value *segment, const Value *entry_line)
{
    const Value *declaration = declaration_in(entry_line);
    size_t height = held_count;
    hold(segment);
    const Value *entry = hold(declaration->items[1]);
    if (signature_of(declaration->items[2])) {
        hold_body(reader, entry_line);
        hold_parameter_names(declaration->items[2]);
        if (result_type_of(declaration))
            return gather(POINTER, height);
    }
    fail("shell: Syntax error. entry %s in segment %s", entry->chars, segment->chars);
}

/* The first entry line, held, unless some other command comes before it. */
static Value *first_entry_line(Reader *reader)
{
    size_t height = held_count;
    for (Value *line; (line = read_line(reader, LONGEST_FIRST_LINE)) != NULL; release_to(height)) {
        Value *sequence = parse_entry_line(line);
        if (first_command(sequence) < sequence->length)
            return declaration_in(sequence) ? sequence : NULL;
    }
    return NULL;
}

Value *load_entry(const char *path, Value *segment, Value *entry)
{
    struct stat status;
    Reader reader;
    if (stat(path, &status) < 0 || !S_ISREG(status.st_mode))
        return NULL;
    Value *file = open_held(path);
    if (file->fd < 0 && errno != EACCES)
        fail("shell: %s. %s", strerror(errno), segment->chars);
    start_reading(&reader, file);
    size_t height = held_count;
    Value *entry_line = first_entry_line(&reader);
    if (!entry_line)
        return NULL;
    while (!entry_line || !same_string(declaration_in(entry_line)->items[1], entry)) {
        release_to(height);
        const Value *line = read_line(&reader, 0);
        if (!line)
            no_such_entry(segment, entry);
        entry_line = as_entry_line(line);
    }
    return read_procedure(&reader, segment, entry_line);
}
