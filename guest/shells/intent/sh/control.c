/* The builtins that run commands, or throw. */
#include "builtins.h"
#include "glob.h"
#include "process_state.h"

static long status_parameter(const char *text)
{
    return text ? number_parameter(text) : 0;
}

long do_throw(char **words, int count)
{
    (void)count;
    throw(words[0], status_parameter(words[1]));
}

long do_exit(char **words, int count)
{
    (void)count;
    throw("shell.exit", status_parameter(words[0]));
}

long do_return(char **words, int count)
{
    (void)count;
    throw(options.value ? concatenate("shell.return.s.", options.value) : "shell.return.g",
          status_parameter(words[0]));
}

long do_break(char **words, int count)
{
    (void)words, (void)count;
    throw("shell.break", 0);
}

long do_continue(char **words, int count)
{
    (void)words, (void)count;
    throw("shell.continue", 0);
}

long do_catch(char **words, int count)
{
    (void)count;
    long status;
    bool ended = attempt_text(words[0], &status);
    set_string(words[2], format_number(status));
    set_variable(words[1], (char *const *)&exception, !ended);
    restore_reserve();
    return ended ? status : run_text(words[3]);
}

long do_eval(char **words, int count)
{
    return run_text(count == 1 ? words[0] : join(words, count, " "));
}

long do_source(char **words, int count)
{
    Scope scope;
    push_scope(&scope);
    if (count > 1)
        set_in_scope(&scope, "shell.argv", words + 1, count - 1);
    long status = run_script(words[0], false);
    pop_undo();
    return status;
}

long do_interact(char **words, int count)
{
    static char *const on[] = {"1"};
    (void)words, (void)count;
    Scope scope;
    push_scope(&scope);
    set_in_scope(&scope, "shell.opt.interactive", on, 1);
    long status = interact(false);
    pop_undo();
    return status;
}

long do_sub(char **words, int count)
{
    (void)count;
    if (!options.given)
        return run_in_subshell(words[0]);
    run_in_background(words[0]);
    return 0;
}

long do_if(char **words, int count)
{
    for (; count >= 2; words += 2, count -= 2) {
        if (run_text(words[0]) == 0)
            return run_text(words[1]);
    }
    return count == 1 ? run_text(words[0]) : 0;
}

long do_case(char **words, int count)
{
    if ((count & 1) == 0)
        usage();
    for (char **pair = words + 1; *pair; pair += 2) {
        ArenaMark mark = scratch;
        bool chosen = matches_whole(compile_pattern(pair[0]), words[0]);
        arena_release(&scratch, &mark);
        if (chosen)
            return run_text(pair[1]);
    }
    return 0;
}

/* False if the loop is to end. */
static bool run_loop_body(const char *body, long *status)
{
    if (attempt_text(body, status))
        return true;
    bool goes_on = exception_is("shell.continue");
    if (!goes_on && !exception_is("shell.break"))
        rethrow();
    *status = 0;
    return goes_on;
}

long do_while(char **words, int count)
{
    (void)count;
    long status = 0;
    while (run_text(words[0]) == 0 && run_loop_body(words[1], &status))
        continue;
    return status;
}

long do_for(char **words, int count)
{
    long status = 0;
    for (int i = 1; i < count - 1; i++) {
        set_string(words[0], words[i]);
        if (!run_loop_body(words[count - 1], &status))
            break;
    }
    return status;
}

long do_not(char **words, int count)
{
    (void)count;
    return run_text(words[0]) == 0;
}

static long run_until(bool success, char **texts, int count)
{
    long status;
    do
        status = run_text(*texts++);
    while (--count > 0 && (status == 0) != success);
    return status;
}

long do_and(char **words, int count)
{
    return run_until(false, words, count);
}

long do_or(char **words, int count)
{
    return run_until(true, words, count);
}
