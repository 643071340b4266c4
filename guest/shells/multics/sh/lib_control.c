/* The library: control, arguments, pointers and options. */
#include "library.h"
#include <string.h>

static Value *do_text(const Call *call)
{
    return run_text(call->arguments[0]);
}

static Value *choose(const Call *call)
{
    size_t chosen = call->arguments[0]->integer != 0 ? 1 : 2;
    return chosen < call->count ? run_text(call->arguments[chosen]) : &null;
}

static Value *repeat(const Call *call)
{
    for (size_t height = held_count;; release_to(height)) {
        const Value *test = convert(run_text(call->arguments[0]), "i");
        if (!test)
            fail_in(call, "Bad argument.");
        if (test->integer == 0)
            return &null;
        run_text(call->arguments[1]);
    }
}

static Value *arguments_from(const Call *call, size_t first)
{
    size_t height = held_count;
    for (size_t i = first; i < call->count; i++)
        hold(call->arguments[i]);
    return gather(LIST, height);
}

static Value *argument_named(const Call *call, const Value *name)
{
    const Value *names = call->pointer->items[PARAMETER_NAMES];
    for (size_t i = 0; i < names->length; i++) {
        if (same_string(names->items[i], name)) {
            const Value *signature = call->pointer->items[SIGNATURE];
            bool is_repeated = i + 1 == names->length && signature->chars[signature->length - 1] == '*';
            return is_repeated ? arguments_from(call, i) : call->arguments[i];
        }
    }
    return NULL;
}

static Value *arg(const Call *call)
{
    const Call *running = frame->call;
    Value *name = call->arguments[0];
    Value *named = running->pointer ? argument_named(running, name) : NULL;
    if (named)
        return named;
    const Value *position = convert(name, "i");
    if (!position || position->integer < 1 || position->integer > (long)running->count)
        fail_in(call, "No value. %s", name->chars);
    return running->arguments[(size_t)position->integer - 1];
}

static Value *nargs(const Call *call)
{
    (void)call;
    return new_integer(frame->call->count);
}

/* The value stays held by this command's arguments until the caller's command ends. */
static Value *return_value(const Call *call)
{
    frame->result = call->count != 0 ? call->arguments[0] : &null;
    longjmp(frame->on_return, 1);
}

static Value *runcom(const Call *call)
{
    Call arguments = {NULL, call->arguments + 1, call->count - 1};
    Reader reader;
    start_reading(&reader, open_argument(call, call->arguments[0]));
    return run_command_file(&reader, &arguments);
}

static Value *logout(const Call *call)
{
    (void)call;
    log_out();
}

static Value *entry_ptr(const Call *call)
{
    return look_up(call->arguments[0]);
}

static Value *map(const Call *call)
{
    const Value *list = call->arguments[1];
    size_t height = held_count;
    check_stack();
    for (size_t i = 0; i < list->length; i++) {
        /* The argument is converted where it lies, so it needs a list of its own. */
        hold(list->items[i]);
        Call each = {call->arguments[0], gather(LIST, height + i)->items, 1};
        keep_only(height + i, make_call(&each));
    }
    return gather(LIST, height);
}

static Value *option(const Call *call)
{
    bool on = is_word(call->arguments[1], "on");
    if (!is_word(call->arguments[0], "brief") || (!on && !is_word(call->arguments[1], "off")))
        fail_in(call, "Bad argument.");
    options.brief = permanently_brief = on;
    options.settings++;
    return &null;
}

static Value *brief_or_long(const Call *call)
{
    options.brief = is_word(call->pointer->items[ENTRY_NAME], "brief");
    return &null;
}

static Value *print_options(const Call *call)
{
    puts(options.brief ? "brief on" : "brief off");
    return finish_printing(call);
}

const Builtin control_library[] = {
    {"do", NULL, "s", do_text},
    {"if", NULL, "iss?", choose},
    {"while", NULL, "ss", repeat},
    {"arg", NULL, "s", arg},
    {"nargs", NULL, "", nargs},
    {"return", NULL, "a?", return_value},
    {"runcom", NULL, "ss*", runcom},
    {"logout", NULL, "", logout},
    {"entry_ptr", NULL, "s", entry_ptr},
    {"map", NULL, "p(a", map},
    {"option", NULL, "ss", option},
    {"brief", NULL, "", brief_or_long},
    {"long", NULL, "", brief_or_long},
    {"options", NULL, "", print_options},
    {0},
};
