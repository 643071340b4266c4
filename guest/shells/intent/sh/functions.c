/* Calling shell functions. */
#include <string.h>

#include "shell.h"

#define RETURN_PREFIX "shell.return."

static Scope *innermost_call;

void set_local(const char *name, char *const *items, int count)
{
    if (!innermost_call)
        fail("usage", "local: not in a function");
    set_in_scope(innermost_call, name, items, count);
}

typedef struct {
    Scope scope;
    Variable *function;
    const List *words;
} Call;

static long run_body(void *argument)
{
    Call *call = argument;
    Variable *function = call->function;
    const Value *body = function->value;
    if (!function->code)
        function->code = parse_to_keep(body->count == 1 ? strings_of(body) : join_value(body));
    push_scope(&call->scope);
    set_in_scope(&call->scope, "shell.argv", call->words->items + 1, call->words->count - 1);
    function->code->holds++;
    long status = run_code(function->code, false);
    pop_undo();
    return status;
}

/* Returns if the exception does no more than end the function of this name. */
static void catch_return(const char *name)
{
    enum { LENGTH = sizeof RETURN_PREFIX - 1 };
    if (strncmp(exception, RETURN_PREFIX, LENGTH) != 0)
        rethrow();
    const char *how = exception + LENGTH;
    if (exception_is(RETURN_PREFIX "g") || exception_is(concatenate(RETURN_PREFIX "s.", name)))
        return;
    if (how[0] == 'x' && how[1] == '.')
        exception = how + 2;
    rethrow();
}

long call_function(Variable *function, const List *words)
{
    Call call = {.function = function, .words = words};
    Scope *outer = innermost_call;
    long status;
    innermost_call = &call.scope;
    bool ended = attempt(run_body, &call, &status);
    innermost_call = outer;
    if (!ended)
        catch_return(words->items[0]);
    return status;
}
