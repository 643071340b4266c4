/* Running lists, pipelines and simple commands. */
#include <string.h>

#include "process_state.h"

#define USUAL_WORDS 4

/* Tries each of the ways in shell.spath. */
static long run_words(const List *words, bool final)
{
    static const char usual_ways[] = "func\0builtin\0ext";
    const char *name = words->items[0];
    if (strchr(name, '/'))
        return run_program(real_path(name), words, final);
    const Value *ways = value_of("shell.spath");
    const char *way = ways ? strings_of(ways) : usual_ways;
    for (int left = ways ? ways->count : 3; left > 0; left--, way += strlen(way) + 1) {
        if (*way == 'f' && strcmp(way, "func") == 0) {
            Variable *function = find_function(name);
            if (function)
                return call_function(function, words);
        } else if (*way == 'b' && strcmp(way, "builtin") == 0) {
            const Builtin *builtin = find_builtin(name);
            if (builtin)
                return run_builtin(builtin, words->items + 1);
        } else if (strcmp(way, "ext") == 0) {
            const char *path = find_program(name);
            if (path)
                return run_program(path, words, final);
        }
    }
    fail("nocmd", "%s: no such command", name);
}

static long run_beside_children(void *words)
{
    return run_words(words, false);
}

static long run_redirected(Node first, Node command, const List *words, bool final)
{
    Redirections *made = allocate(sizeof *made);
    long status = 0;
    redirect(made, first, command);
    if (words->count == 0)
        make_permanent(made);
    else if (children == made->mark)
        status = run_words(words, final);
    else if (!attempt(run_beside_children, (void *)words, &status) && !exception_is(BROKEN_PIPE))
        rethrow();
    pop_undo();
    return status | made->status;
}

/* The commands from `first` up to this one feed it. */
static long run_command(Node first, Node command, bool final)
{
    ArenaMark mark = scratch;
    char *usual[USUAL_WORDS + 2] = {0};
    List words = {usual, 0, USUAL_WORDS + 2};
    bool has_words = false, has_redirections = false;
    for (Node node = body_of(command), end = after(command); node != end; node = after(node)) {
        if (kind_of(node) >= OPENING) {
            has_redirections = true;
        } else {
            has_words = true;
            expand_word(node, &words);
        }
    }
    if (has_words && words.count == 0)
        fail("emptycmd", "the command is empty");
    long status =
        has_redirections ? run_redirected(first, command, &words, final) : run_words(&words, final);
    arena_release(&scratch, &mark);
    return status;
}

_Noreturn void run_feeders(Node first, Node end)
{
    Node last = first;
    check_stack();
    while (after(last) != end)
        last = after(last);
    end_process(run_command(first, last, true));
}

long run_list(Node start, Node end, bool final)
{
    long status = 0;
    check_stack();
    while (start != end) {
        Node command = start;
        while (kind_of(command) == FEEDER)
            command = after(command);
        Node next = after(command);
        status = run_command(start, command, final && next == end);
        if (interrupted)
            check_stack();
        start = next;
    }
    return status;
}
