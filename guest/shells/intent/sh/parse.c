/* The grammar of lists, commands and redirections: sections 10.2 to 10.5 of the guide. */
#include <ctype.h>

#include "parser.h"
#include "shell.h"

#define ABSURD_DESCRIPTOR 99 /* one that is too large is refused only when the command runs */

static void parse_list(void);

static int parse_descriptor(void)
{
    int number = 0;
    if (!isdigit(*at))
        unexpected();
    while (isdigit(*at)) {
        number = number * 10 + (*at++ - '0');
        if (number > ABSURD_DESCRIPTOR)
            number = ABSURD_DESCRIPTOR;
    }
    return number;
}

/* direction: "<" | ">" | "<>" */
static int parse_direction(void)
{
    if (accept('<'))
        return accept('>') ? BOTH_WAYS : READING;
    expect('>');
    return WRITING;
}

/* After a `|` the main command is the one on the right. */
static void emit_pipe(int left, int mode, int right, bool reversed)
{
    emit(reversed ? right : left);
    emit(reversed && mode != BOTH_WAYS ? mode ^ BOTH_WAYS : mode);
    emit(reversed ? left : right);
}

static void emit_usual_pipes(int mode, bool reversed)
{
    if (mode & READING)
        emit_pipe(0, READING, 1, reversed);
    if (mode & WRITING)
        emit_pipe(1, WRITING, 0, reversed);
}

/* specs: "(" [spec { ";" spec }] ")"     spec: digits direction digits | direction */
static void parse_specs(bool reversed)
{
    if (accept(')'))
        return;
    do {
        if (isdigit(*at)) {
            int left = parse_descriptor();
            int mode = parse_direction();
            emit_pipe(left, mode, parse_descriptor(), reversed);
        } else {
            emit_usual_pipes(parse_direction(), reversed);
        }
    } while (accept(';'));
    expect(')');
}

/* coprocess: "%" (direction | specs) "{" list "}" */
static void parse_coprocess(void)
{
    check_stack();
    size_t node = open_node(COPROCESS), pipes = open_node(PIPES);
    if (accept('('))
        parse_specs(false);
    else
        emit_usual_pipes(parse_direction(), false);
    close_node(pipes);
    skip_blanks();
    expect('{');
    parse_list();
    expect('}');
    close_node(node);
}

/* target: "=" (digits | "-") */
static void parse_duplication(size_t node)
{
    skip_blanks();
    bool closing = accept('-');
    output.chars[node] = closing ? CLOSING : DUPLICATION;
    if (!closing)
        emit(parse_descriptor());
    if (!is_a(ENDS_WORD, *at))
        unexpected();
}

/* redirection: (direction | ">>") ["(" [digits] ")"] (word | target) */
static void parse_redirection(void)
{
    int mode = parse_direction();
    if (mode == WRITING && accept('>'))
        mode = APPENDING;
    int descriptor = mode & READING ? 0 : 1;
    if (accept('(')) {
        if (*at != ')')
            descriptor = parse_descriptor();
        expect(')');
    }
    size_t node = open_node(OPENING);
    emit(mode);
    emit(descriptor);
    skip_blanks();
    if (accept('='))
        parse_duplication(node);
    else
        parse_word();
    close_node(node);
}

static bool ends_command(int c)
{
    return is_a(ENDS_WORD, c) && (c == '\n' || c == '\0' || c == ';' || c == '|' || c == '}');
}

/* command: (word | redirection | coprocess) { the same } */
static void parse_command(void)
{
    do {
        if (*at == '<' || *at == '>')
            parse_redirection();
        else if (accept('%'))
            parse_coprocess();
        else
            parse_word();
        skip_blanks();
    } while (!ends_command(*at));
}

/* pipeline: [command { "|" [specs] { newline } command }] */
static void parse_pipeline(void)
{
    skip_blanks();
    if (*at != '|' && ends_command(*at))
        return;
    size_t command = open_node(COMMAND);
    for (parse_command(); accept('|'); parse_command()) {
        output.chars[command] = FEEDER;
        close_node(command);
        command = open_node(COMMAND);
        size_t pipes = open_node(PIPES);
        if (accept('('))
            parse_specs(true);
        else
            emit_usual_pipes(WRITING, true);
        close_node(pipes);
        for (skip_blanks(); *at == '\n'; skip_blanks())
            take_inner();
    }
    close_node(command);
}

/* list: pipeline { (";" | newline) pipeline } */
static void parse_list(void)
{
    for (parse_pipeline(); *at == ';' || *at == '\n'; parse_pipeline())
        take_inner();
}

Code *parse_text(const char *text)
{
    Input input = {.at = text};
    start_scanning(&input);
    parse_list();
    if (*at != '\0')
        unexpected();
    return finish_scanning();
}

Code *parse_line(Input *input)
{
    if (*input->at == '\0' && input->refill)
        input->refill(input, false);
    if (*input->at == '\0')
        return NULL;
    start_scanning(input);
    input->at = ""; /* after an error, the rest of the line is dropped */
    do
        parse_pipeline();
    while (accept(';'));
    if (*at != '\0')
        expect('\n');
    input->line++;
    return finish_scanning();
}
