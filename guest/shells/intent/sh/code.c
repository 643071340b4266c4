/* Running quoted text. The bodies of loops and functions are strings that are run again and again,
 * so the Code for a string is kept with the Code, or the variable, that holds the string. */
#include <stdlib.h>

#include "shell.h"

#define KEEPING_BUDGET 5000 /* when this much has been kept, what is not running is let go */

typedef struct Run {
    Undo undo;
    struct Run *outer;
    Code *code;
} Run;

static Run *running;
static size_t kept;

void release_code(Code *code)
{
    if (--code->holds != 0)
        return;
    for (Code *inner = code->inner, *next; inner; inner = next) {
        next = inner->sibling;
        release_code(inner);
    }
    free(code);
}

static void forget_idle_inner(Code *code)
{
    for (Code **link = &code->inner, *inner; (inner = *link) != NULL;) {
        if (inner->holds == 1) {
            *link = inner->sibling;
            release_code(inner);
        } else {
            link = &inner->sibling;
        }
    }
}

void forget_idle_code(void)
{
    for (Run *run = running; run; run = run->outer)
        forget_idle_inner(run->code);
    for (Variable *variable = NULL; (variable = next_variable(variable)) != NULL;) {
        if (variable->code && variable->code->holds == 1)
            forget_function_code(variable);
    }
    kept = 0;
}

Code *parse_to_keep(const char *text)
{
    if (kept > KEEPING_BUDGET)
        forget_idle_code();
    Code *code = parse_text(text);
    kept += code->end - (Node)code;
    return code;
}

static void end_run(Undo *undo)
{
    Run *run = (Run *)undo;
    running = run->outer;
    release_code(run->code);
}

long run_code(Code *code, bool final)
{
    Run run;
    run.outer = running;
    run.code = code;
    running = &run;
    push_undo(&run.undo, end_run);
    long status = run_list(start_of(code), code->end, final);
    pop_undo();
    return status;
}

long run_text(const char *text)
{
    Code *owner = running->code;
    if (text < start_of(owner) || text >= owner->end)
        return run_code(parse_text(text), false);
    Code *code = owner->inner;
    while (code && code->source != text)
        code = code->sibling;
    if (!code) {
        code = parse_to_keep(text);
        code->source = text;
        code->sibling = owner->inner;
        owner->inner = code;
    }
    code->holds++;
    return run_code(code, false);
}
