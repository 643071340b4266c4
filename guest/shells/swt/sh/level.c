/* Levels, and the loop that runs each one's nets. */
#include "net.h"
#include "session.h"
#include "variables.h"

#define MOST_KEPT 160 /* a longer buffer is given back rather than kept for the next net */

Level levels[MAX_LEVELS], *level = levels;
Channel standard_channels[3];

Channel *new_channel(void)
{
    Channel *channel = net_alloc(sizeof *channel);
    channel->older = level->channels;
    return level->channels = channel;
}

static void trim(Text *text)
{
    if (text->capacity > MOST_KEPT)
        text_free(text);
}

static void end_net(void)
{
    if (level->child)
        kill_child();
    for (; level->channels; level->channels = level->channels->older)
        channel_close(level->channels);
    level->compounds = NULL;
    arena_release(&level->arena, &level->empty_arena);
    trim(&level->net);
}

static void single_step(void)
{
    int answer = ask("continue? ");
    if (answer == 'n' || answer == EOF)
        abandon();
}

static void run_net(void)
{
    Net net;
    if (tracing & TRACE_STEP)
        single_step();
    /* Most nets have nothing to expand. */
    bool plain = *find_unquoted(level->net.chars, BRACES | BRACKETS | PARENS) == '\0';
    if (!plain)
        check_braces();
    if (tracing & TRACE_COMPOUND)
        trace_net("cn");
    bool called = !plain && expand_calls();
    if (tracing & TRACE_FUNCTION)
        trace_net("fn");
    if (called)
        split_net();
    bool iterated = !plain && expand_iteration();
    if (tracing & TRACE_ITERATION)
        trace_net("it");
    if (iterated)
        split_net();
    if (tracing & TRACE_EXECUTION)
        trace_net("ex");
    parse_net(&net, level->net.chars);
    execute_net(&net);
}

bool interpret(void)
{
    if (setjmp(level->recovery)) {
        end_net();
        text_free(&level->line);
        discard_line();
        if (!reads_terminal(level))
            return false;
    }
    if (!level->empty_arena.newest) {
        net_alloc(1); /* so that the arena keeps one block from net to net */
        arena_mark(&level->arena, &level->empty_arena);
    }
    if (level->text) {
        if (tracing & TRACE_LINE)
            tell("[%2d] %s\n", level->number, level->text);
        put_back(level->text);
    }
    while (next_net()) {
        run_net();
        end_net();
    }
    return true;
}

void enter_first_level(void)
{
    for (int fd = 0; fd < 3; fd++)
        channel_attach(&standard_channels[fd], fd);
    for (int port = 0; port < PORTS; port++) {
        level->defaults.in[port] = &standard_channels[0];
        level->defaults.out[port] = &standard_channels[port == PORTS - 1 ? 2 : 1];
    }
    level->ports = level->defaults;
    level->number = 1;
}

bool try_level(Channel *source, const char *text, char **arguments)
{
    if (levels_are_full()) {
        tell("state save stack overflow\n");
        return false;
    }
    Level *caller = level++;
    level->number = caller->number + 1;
    level->source = source;
    level->text = text;
    level->arguments = arguments;
    level->defaults = caller->ports;
    level->finished = false;
    text_clear(&level->last_label);
    discard_line();
    bool succeeded = interpret();
    forget_level();
    trim(&level->line);
    level = caller;
    return succeeded;
}

void run_level(Channel *source, const char *text, char **arguments)
{
    if (!try_level(source, text, arguments))
        abandon();
}
