/* Walking the tree. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "shell.h"

Loops loops;

static int execute_one(const Command *command, bool last);

/* True in the process that is to do the work. Otherwise that process has ended, with `status`. */
static bool enter_child(bool last, int *status)
{
    pid_t child = last && !traps_are_set() ? 0 : start_child();
    if (child != 0)
        *status = wait_for(0, child);
    return child == 0;
}

static void make_assignments(const Assignment *assignment, bool exporting)
{
    for (; assignment; assignment = assignment->next) {
        Variable *variable = assignment->variable;
        assign(variable, expand_briefly(assignment->value));
        if (exporting)
            variable->exported = true;
        if (flags & TRACE) {
            say(variable->name);
            say("=");
            say(variable->value);
            say(assignment->next ? " " : "\n");
            say_flush();
        }
    }
}

static void trace(char **argv)
{
    say("+ ");
    for (; *argv; argv++) {
        say(*argv);
        say(" ");
    }
    say_line("");
}

/* The command runs first, and only then is a redirection refused, as in the original. */
static int run_special(const Command *command, Builtin builtin, char **argv)
{
    if (command->assignments)
        make_assignments(command->assignments, builtin == do_exec && argv[1]);
    if (flags & TRACE)
        trace(argv);
    if (builtin == do_exec) {
        redirect(command->redirections);
        input_redirected = false;
    }
    int status = builtin(argv);
    if (command->redirections && builtin != do_exec && builtin != do_nothing)
        fail(NULL, "illegal io");
    return status;
}

static int execute_simple(const Command *command, bool last)
{
    static char *no_words[1];
    char **argv = command->words ? expand_words(command->words) : no_words;
    Builtin builtin = *argv ? find_builtin(*argv) : NULL;
    /* `test` is not a special command: it is built in only to save the fork, where it can. */
    if (builtin && (builtin != do_test || (!command->redirections && !command->assignments)))
        return run_special(command, builtin, argv);
    if (!*argv) {
        make_assignments(command->assignments, false);
        if (!command->redirections)
            return substitution_status;
    }
    if (*argv && (flags & TRACE))
        trace(argv);
    int status;
    if (!enter_child(last, &status))
        return status;
    redirect(command->redirections);
    if (!*argv)
        leave(substitution_status);
    make_assignments(command->assignments, true);
    if (builtin)
        leave(builtin(argv));
    run_program(argv);
}

static _Noreturn void become_stage(const Command *stage, int input, int output)
{
    if (input >= 0)
        move_descriptor(input, STDIN_FILENO);
    if (output >= 0)
        move_descriptor(output, STDOUT_FILENO);
    leave(execute_one(stage, true));
}

/* Only the first stage and the last count, and the first of them to fail gives the value. */
static int execute_pipeline(const Command *stage, bool last)
{
    pid_t first = 0;
    int input = -1;
    for (; stage->next; stage = stage->next) {
        int ends[2];
        open_pipe(ends);
        pid_t child = start_child();
        if (child == 0) {
            give_back(ends[0]);
            become_stage(stage, input, ends[1]);
        }
        if (first == 0)
            first = child;
        give_back(input);
        give_back(ends[1]);
        input = ends[0];
    }
    pid_t child = last && !traps_are_set() ? 0 : start_child();
    if (child == 0)
        become_stage(stage, input, -1);
    give_back(input);
    return wait_for(first, child);
}

int capture(const Command *list, void (*take)(char *piece, int length))
{
    static char piece[256 + 1];
    int ends[2], length;
    open_pipe(ends);
    pid_t child = start_child();
    if (child == 0) {
        give_back(ends[0]);
        move_descriptor(ends[1], STDOUT_FILENO);
        leave(execute(list, true));
    }
    give_back(ends[1]);
    while ((length = read(ends[0], piece, sizeof piece - 1)) != 0) {
        if (length > 0)
            take(piece, length);
        else if (errno != EINTR || interrupt_is_pending())
            break;
    }
    give_back(ends[0]);
    int status = wait_for(0, child);
    if (signal_pending)
        check_interrupt();
    return status;
}

static int execute_background(const Command *list)
{
    pid_t child = start_child();
    if (child != 0) {
        note_background(child);
        return 0;
    }
    signals_for_background();
    if (!input_redirected)
        move_descriptor(open("/dev/null", O_RDONLY), STDIN_FILENO);
    leave(execute(list, true));
}

static int execute_apart(const Command *command, bool last)
{
    int status;
    if (!enter_child(last, &status))
        return status;
    redirect(command->redirections);
    /* Parentheses are the one way to redirect what the shell itself says. */
    if (command->kind == SUBSHELL)
        hide_descriptor(dup(STDERR_FILENO), MESSAGE_FD);
    leave(execute(command->body, true));
}

static int execute_if(const Command *branch, bool last)
{
    for (;; branch = branch->otherwise) {
        int status = execute(branch->condition, false);
        if (status == 0)
            return execute(branch->body, last);
        if (!branch->otherwise)
            return status;
        if (branch->otherwise->kind != IF || branch->otherwise->next)
            return execute(branch->otherwise, last);
    }
}

/* Takes this loop's share of a `break` or `continue`. */
static bool loop_ends(void)
{
    if (flags & NO_EXECUTION)
        return true;
    return loops.leaving > 0 && (--loops.leaving > 0 || !loops.resuming);
}

static int execute_while(const Command *loop)
{
    int status = 0;
    loops.depth++;
    do {
        bool succeeded = execute(loop->condition, false) == 0;
        if (loops.leaving > 0)
            continue;
        if (succeeded != (loop->kind == WHILE))
            break;
        status = execute(loop->body, false);
    } while (!loop_ends());
    loops.depth--;
    return status;
}

/* A copy, since the loop's body may use `set`. */
static char **copy_arguments(void)
{
    char **copy = allocate_zeroed((argument_count + 1) * sizeof *copy);
    for (int i = 0; i < argument_count; i++)
        copy[i] = copy_string(arguments[i]);
    return copy;
}

static int execute_for(const Command *loop)
{
    Variable *variable = variable_named(loop->name);
    char **value = loop->words ? expand_words(loop->words) : copy_arguments();
    int status = substitution_status;
    loops.depth++;
    for (; *value; value++) {
        assign(variable, *value);
        status = execute(loop->body, false);
        if (loop_ends())
            break;
    }
    loops.depth--;
    return status;
}

static int execute_case(const Command *command)
{
    const char *subject = expand_string(command->words);
    for (const Arm *arm = command->arms; arm; arm = arm->next) {
        for (const Word *pattern = arm->patterns; pattern; pattern = pattern->next) {
            if (word_matches(pattern, subject))
                return arm->body ? execute(arm->body, false) : substitution_status;
        }
    }
    return substitution_status;
}

static int execute_one(const Command *command, bool last)
{
    substitution_status = 0;
    switch (command->kind) {
    case SIMPLE:
        return execute_simple(command, last);
    case PIPELINE:
        return execute_pipeline(command->body, last);
    case BACKGROUND:
        return execute_background(command->body);
    case GROUP:
        return execute(command->body, last);
    case IF:
        return execute_if(command, last);
    case WHILE:
    case UNTIL:
        return execute_while(command);
    case FOR:
        return execute_for(command);
    case CASE:
        return execute_case(command);
    default:
        return execute_apart(command, last);
    }
}

int execute(const Command *command, bool last)
{
    char *mark = scratch_top;
    int status = 0;
    descend();
    for (; command && loops.leaving == 0 && !(flags & NO_EXECUTION); command = command->next) {
        if (command->guard == (status == 0 ? AFTER_FAILURE : AFTER_SUCCESS))
            continue;
        last_status = status = execute_one(command, last && !command->next);
        if (scratch_top != mark)
            release(mark);
        if (signal_pending)
            run_traps();
    }
    depth--;
    return status;
}
