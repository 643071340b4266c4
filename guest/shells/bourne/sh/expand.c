/* Substitution, blank interpretation and file name generation, in one pass over a word's parts. */
#include <alloc.h>
#include <pattern.h>
#include <stdlib.h>
#include <string.h>

#include "syntax.h"

typedef enum {
    AS_STRING,  /* only substituted */
    AS_PATTERN, /* quoted characters are marked too */
    AS_FIELDS,  /* and the result is split and matched against file names */
} Mode;

/* One expansion can start inside another, so each uses only the top of `buffer` and `fields`. */
typedef struct {
    Mode mode;
    size_t start;     /* of the field that is being built */
    bool has_marks;   /* in that field */
    bool is_wild;     /* that field */
    bool saw_quotes;  /* in the word */
    bool saw_divider; /* in the word */
    bool keep_empty;  /* the field is one of "$@" */
} Expansion;

int substitution_status;

static Expansion *current;
static Buffer buffer;
static char **fields;
static size_t field_count, field_capacity;
static StringList paths;

static void add_parts(const Part *part);

void expand_reset(void)
{
    buffer_reset(&buffer);
    strlist_free(&paths);
    free(fields);
    fields = NULL;
    field_count = field_capacity = 0;
}

static void grow_fields(void)
{
    fields = xresize(fields, field_capacity + 32, sizeof *fields);
    field_capacity += 32;
}

static void push_field(const char *field)
{
    if (field_count == field_capacity)
        grow_fields();
    fields[field_count++] = (char *)field;
}

/* No name ends in a slash, though the kernel would let one. */
static bool push_matching_paths(const char *pattern)
{
    if (pattern[strlen(pattern) - 1] == '/')
        return false;
    bool matched = pattern_expand(pattern, &paths) > 0;
    for (size_t i = 0; i < paths.count; i++)
        push_field(copy_string(paths.items[i]));
    strlist_free(&paths);
    return matched;
}

static void end_field(void)
{
    char *start = buffer.start + current->start;
    if (buffer.next != start) {
        char *field = copy_text(start, buffer.next);
        buffer.next = start;
        if (!current->is_wild || !push_matching_paths(field))
            push_field(current->has_marks ? pattern_unquote(field) : field);
    } else if (current->keep_empty) {
        push_field("");
    }
    current->saw_divider = true;
    current->has_marks = current->is_wild = current->keep_empty = false;
}

static void add_special_char(int c, bool quoted)
{
    if (!quoted && current->mode == AS_FIELDS && has_class(c, SEPARATOR)) {
        end_field();
        return;
    }
    if (quoted ? classes[c] & PATTERN_SYNTAX : c == PATTERN_QUOTE) {
        put(buffer, PATTERN_QUOTE);
        current->has_marks = true;
    } else if (classes[c] & WILDCARD) {
        current->is_wild = true;
    }
    put(buffer, c);
}

static void add_text(const char *s, bool quoted)
{
    if (current->mode == AS_STRING) {
        while (*s != '\0')
            put(buffer, *s++);
        return;
    }
    for (; *s != '\0'; s++) {
        if (has_class(*s, PATTERN_SYNTAX | SEPARATOR))
            add_special_char(*s & 0377, quoted);
        else
            put(buffer, *s);
    }
}

/* The result is in the buffer, above what is in use. */
static char *expand_whole(const Part *parts, Expansion *inner, Mode mode)
{
    Expansion *outer = current;
    inner->mode = mode;
    inner->start = length_of(buffer);
    inner->has_marks = inner->is_wild = false;
    current = inner;
    add_parts(parts);
    current = outer;
    terminate(buffer);
    return buffer.next = buffer.start + inner->start;
}

char *expand_briefly(const Part *parts)
{
    Expansion expansion;
    if (parts && !parts->next && parts->kind == PART_LITERAL)
        return parts->text;
    return expand_whole(parts, &expansion, AS_STRING);
}

static const char *special_value(int symbol)
{
    switch (symbol) {
    case '0':
        return shell_name;
    case '*':
    case '@':
        return arguments[0];
    case '#':
        return number_text(argument_count);
    case '?':
        return number_text(last_status);
    case '$':
        return number_text(shell_pid);
    case '!':
        return background_pid ? number_text(background_pid) : NULL;
    case '-':
        return flag_letters();
    default:
        return symbol - '0' <= argument_count ? arguments[symbol - '1'] : NULL;
    }
}

static void add_arguments(const Part *part)
{
    bool separately = part->symbol == '@' && part->quoted && current->mode == AS_FIELDS;
    for (char **argument = arguments; *argument; argument++) {
        if (argument != arguments && separately)
            end_field();
        else if (argument != arguments)
            add_text(" ", part->quoted);
        current->keep_empty = separately;
        add_text(*argument, part->quoted);
    }
}

static _Noreturn void fail_unset(const Part *part, const char *complaint)
{
    char symbol[2] = {part->symbol, '\0'};
    fail(part->kind == PART_VARIABLE ? part->variable->name : symbol,
         *complaint != '\0' ? complaint : "parameter not set");
}

static void add_operand(const Part *part)
{
    descend();
    if (part->operation == '?')
        fail_unset(part, expand_briefly(part->operand));
    if (part->operation != '=') {
        add_parts(part->operand);
    } else if (part->kind == PART_VARIABLE) {
        assign(part->variable, expand_briefly(part->operand));
        /* What was quoted in the word stays so. */
        add_text(part->variable->value, part->quoted || (part->operand && part->operand->quoted));
    } else {
        fail(NULL, "bad substitution");
    }
    depth--;
}

static void add_parameter(const Part *part)
{
    const char *value =
        part->kind == PART_VARIABLE ? part->variable->value : special_value(part->symbol);
    if (part->operation == '+') {
        if (value)
            add_operand(part);
    } else if (!value) {
        if (part->operation)
            add_operand(part);
        else if (flags & UNSET_IS_ERROR)
            fail_unset(part, "");
    } else if (part->symbol == '*' || part->symbol == '@') {
        add_arguments(part);
    } else {
        add_text(value, part->quoted);
    }
}

static bool output_is_quoted;
static unsigned newlines_held; /* until it is known that they are not the last */

static void add_output(char *piece, int length)
{
    char *end = piece + length;
    int newlines = 0;
    for (; end > piece && end[-1] == '\n'; end--)
        newlines++;
    *end = '\0';
    for (; piece < end; piece += strlen(piece) + 1) {
        for (; newlines_held > 0; newlines_held--)
            add_text("\n", output_is_quoted);
        add_text(piece, output_is_quoted);
    }
    newlines_held += newlines;
}

static void add_command(const Part *part)
{
    int files = overflow_files;
    descend();
    Command *list = parse_text(part->text);
    output_is_quoted = part->quoted;
    newlines_held = 0;
    substitution_status = last_status = capture(list, add_output);
    close_overflow_files(files);
    depth--;
}

static void add_parts(const Part *part)
{
    for (; part; part = part->next) {
        if (part->quoted)
            current->saw_quotes = true;
        if (part->kind == PART_LITERAL)
            add_text(part->text, part->quoted);
        else if (part->kind == PART_VARIABLE && !part->operation && part->variable->value)
            add_text(part->variable->value, part->quoted); /* the usual case of add_parameter */
        else if (part->kind == PART_COMMAND)
            add_command(part);
        else if (part->kind == PART_BAD)
            fail(NULL, "bad substitution");
        else
            add_parameter(part);
    }
}

#define is_one_quotation(part)                                                                     \
    ((part) && !(part)->next && (part)->kind == PART_LITERAL && (part)->quoted)

static void add_word(const Word *word)
{
    current->saw_quotes = current->saw_divider = false;
    if (word->parts)
        add_parts(word->parts);
    else
        add_text(word->plain, false);
    if (current->saw_quotes && !current->saw_divider)
        current->keep_empty = true;
    end_field();
}

static char **pop_fields(size_t first)
{
    char **list = allocate((field_count - first + 1) * sizeof *list), **to = list;
    for (char **from = fields + first, **end = fields + field_count; from != end;)
        *to++ = *from++;
    *to = NULL;
    field_count = first;
    return list;
}

char **expand_words(const Word *word)
{
    Expansion expansion, *outer = current;
    size_t first = field_count;
    expansion.mode = AS_FIELDS;
    expansion.start = length_of(buffer);
    expansion.has_marks = expansion.is_wild = expansion.keep_empty = false;
    current = &expansion;
    for (; word; word = word->next) {
        if (!word->parts && only_blanks_separate)
            push_field(word->plain);
        else if (is_one_quotation(word->parts))
            push_field(word->parts->text);
        else
            add_word(word);
    }
    current = outer;
    return pop_fields(first);
}

char *expand_string(const Word *word)
{
    return word->parts ? copy_string(expand_briefly(word->parts)) : (char *)word->plain;
}

/* A pattern also matches its own text, which gives `[` and the like a meaning. */
bool word_matches(const Word *word, const char *subject)
{
    Expansion expansion;
    if (!word->parts)
        return strcmp(word->plain, subject) == 0;
    char *pattern = expand_whole(word->parts, &expansion, AS_PATTERN);
    if (expansion.is_wild && pattern_match(pattern, subject))
        return true;
    return strcmp(expansion.has_marks ? pattern_unquote(pattern) : pattern, subject) == 0;
}
