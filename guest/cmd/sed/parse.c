/* From the text of a script, which ends with a newline, to a list of commands. */
#include "sed.h"
#include <alloc.h>
#include <ctype.h>
#include <edition.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>

typedef struct OutputFile {
    struct OutputFile *next;
    char *name;
    FILE *stream;
} OutputFile;

bool always_every;

static const char *next;
static const char *line_start; /* for messages */
static Command *commands;
static Command *open_brace; /* the innermost; until it closes, its target is the one outside it */

static _Noreturn void fail(const char *why)
{
    die(STATUS_TROUBLE, "%s: %.*s", why, (int)strcspn(line_start, "\n"), line_start);
}

static _Noreturn void garbled(void)
{
    fail("command garbled");
}

static bool accept(int c)
{
    bool present = *next == c;
    next += present;
    return present;
}

static void skip_blanks(void)
{
    next += strspn(next, " \t");
}

static char *parse_rest_of_line(void)
{
    Text text = {0};
    skip_blanks();
    size_t length = strcspn(next, "\n");
    text_append_bytes(&text, next, length);
    next += length;
    return text_take(&text);
}

static int parse_delimiter(void)
{
    if (*next == '\n' || *next == '\\')
        garbled();
    return *next++;
}

/* An empty expression stands for the one before it in the script. */
static Regex *parse_regex(int delimiter)
{
    static Regex *latest;
    if (*next != delimiter) {
        latest = xcalloc(1, sizeof *latest);
        next = regex_compile(latest, next, delimiter,
                             REGEX_NEWLINE_ESCAPE | REGEX_STRICT_STAR | (PWB ? REGEX_PLAIN_RANGES : 0));
    }
    if (!next || !accept(delimiter))
        garbled();
    if (!latest)
        die(STATUS_TROUBLE, "First RE may not be null");
    return latest;
}

/* address: number | '$' | '/' regex '/' | '\' c regex c | nothing */
static void parse_address(Address *address)
{
    if (isdigit(*next)) {
        char *end;
        address->kind = LINE_NUMBER;
        address->number = strtol(next, &end, 10);
        next = end;
    } else if (accept('$')) {
        address->kind = LAST_LINE;
    } else if (*next == '/' || accept('\\')) {
        address->kind = MATCHING_LINE;
        address->regex = parse_regex(parse_delimiter());
    }
    skip_blanks();
}

static void skip_indent(void)
{
    if (!PWB)
        skip_blanks();
}

/* text: '\' newline, then lines of which all but the last end with '\' */
static char *parse_text(void)
{
    Text text = {0};
    skip_blanks();
    if (!accept('\\') || !accept('\n') || *next == '\0')
        garbled();
    for (skip_indent(); *next != '\n' && *next != '\0';) {
        accept('\\');
        text_add(&text, *next);
        if (*next++ == '\n')
            skip_indent();
    }
    return text_take(&text);
}

/* Commands that name the same file share a stream. */
static FILE *parse_output_file(void)
{
    static OutputFile *files;
    char *name = parse_rest_of_line();
    if (*name == '\0')
        garbled();
    for (OutputFile *file = files; file; file = file->next) {
        if (strcmp(file->name, name) == 0) {
            free(name);
            return file->stream;
        }
    }
    OutputFile *file = xmalloc(sizeof *file);
    *file = (OutputFile){files, name, fopen(name, "w")};
    if (!file->stream)
        die(STATUS_TROUBLE, "Cannot create %s", name);
    files = file;
    return file->stream;
}

/* Escapes are kept, for regex_substitute. */
static char *parse_replacement(int delimiter, int groups)
{
    Text text = {0};
    while (!accept(delimiter)) {
        if (*next == '\n' || *next == '\0')
            garbled();
        if (*next == '\\') {
            text_add(&text, *next++);
            if (*next > '0' + groups && *next <= '9')
                garbled();
        }
        text_add(&text, *next++);
    }
    return text_take(&text);
}

/* substitution: d regex d replacement d ('g' | 'p' | 'P')* ['w' file] */
static void parse_substitution(Command *command)
{
    int delimiter = parse_delimiter();
    command->regex = parse_regex(delimiter);
    command->text = parse_replacement(delimiter, command->regex->groups);
    command->every = always_every;
    for (;;) {
        if (accept('g'))
            command->every = true;
        else if (*next == 'p' || *next == 'P')
            command->print = *next++;
        else
            break;
    }
    if (accept('w'))
        command->file = parse_output_file();
}

static char *parse_characters(int delimiter)
{
    Text text = {0};
    while (!accept(delimiter)) {
        if (*next == '\n')
            garbled();
        bool escaped = accept('\\');
        if (*next == '\n')
            garbled();
        text_add(&text, escaped && *next == 'n' ? '\n' : *next);
        next++;
    }
    return text_take(&text);
}

/* translation: d characters d characters d */
static char *parse_translation(void)
{
    int delimiter = parse_delimiter();
    char *from = parse_characters(delimiter), *to = parse_characters(delimiter);
    if (strlen(from) != strlen(to))
        garbled();
    char *table = xmalloc(256);
    for (int c = 0; c < 256; c++)
        table[c] = c;
    for (size_t i = 0; from[i] != '\0'; i++)
        table[from[i] & 0377] = to[i];
    free(from);
    free(to);
    return table;
}

static Command *find_label(const char *name)
{
    Command *command = commands;
    while (command && (command->letter != ':' || strcmp(command->text, name) != 0))
        command = command->next;
    return command;
}

static void close_brace(Command *closing)
{
    Command *opening = open_brace;
    if (!opening)
        die(STATUS_TROUBLE, "Too many }'s");
    open_brace = opening->target;
    opening->target = closing;
}

static void parse_arguments(Command *command)
{
    switch (command->letter) {
    case '{':
        command->target = open_brace;
        open_brace = command;
        break;
    case '}':
        close_brace(command);
        break;
    case 'a':
    case 'c':
    case 'i':
        command->text = parse_text();
        break;
    case ':':
    case 'b':
    case 't':
    case 'r':
        command->text = parse_rest_of_line();
        if (command->letter == ':' && find_label(command->text))
            fail("Duplicate labels");
        break;
    case 'w':
        command->file = parse_output_file();
        break;
    case 's':
        parse_substitution(command);
        break;
    case 'y':
        command->text = parse_translation();
        break;
    default:
        if (!strchr("dDgGhHlnNpPqx=", command->letter))
            fail("Unrecognized command");
    }
}

/* guard: ('g' | 'v') d regex d   A `g` with nothing after it is the later editions' command. */
static void parse_guard(Command *command)
{
    if (*next != 'v' && (*next != 'g' || strchr(" \t\n;}", next[1])))
        return;
    command->guard_negated = *next++ == 'v';
    command->guard.kind = MATCHING_LINE;
    command->guard.regex = parse_regex(parse_delimiter());
}

/* command: [address [',' address]] ['!'] [guard] letter arguments */
static Command *parse_command(void)
{
    Command *command = xcalloc(1, sizeof *command);
    parse_address(&command->first);
    if (command->first.kind != NO_ADDRESS && (accept(',') || accept(';'))) {
        skip_blanks();
        parse_address(&command->last);
        if (command->last.kind == NO_ADDRESS)
            garbled();
    }
    command->negated = accept('!');
    skip_blanks();
    if (PWB)
        parse_guard(command);
    command->letter = PWB && accept('j') ? 'b' : *next++;
    if (command->first.kind != NO_ADDRESS && strchr(":}", command->letter))
        fail("No addresses allowed");
    if (command->last.kind != NO_ADDRESS && strchr("aiqr=", command->letter))
        fail("Only one address allowed");
    parse_arguments(command);
    skip_blanks();
    if (command->letter != '{' && !strchr("\n;}", *next))
        garbled();
    return command;
}

static void resolve_branches(void)
{
    for (Command *command = commands; command; command = command->next) {
        if ((command->letter == 'b' || command->letter == 't') && *command->text != '\0') {
            command->target = find_label(command->text);
            if (!command->target)
                die(STATUS_TROUBLE, "Undefined label: %s", command->text);
        }
    }
}

Command *parse_script(const char *script)
{
    Command **link = &commands;
    for (next = line_start = script; *next != '\0';) {
        if (accept('\n')) {
            line_start = next;
        } else if (accept('#')) {
            next += strcspn(next, "\n");
        } else if (!accept(';') && !accept(' ') && !accept('\t')) {
            *link = parse_command();
            link = &(*link)->next;
        }
    }
    if (open_brace)
        die(STATUS_TROUBLE, "Too many {'s");
    resolve_branches();
    return commands;
}
