/* Evaluation of commands. The stack of options is the copies that these functions save. */
#include "shell.h"

/* A text keeps its parsed form, which is several times its size, only while memory is plentiful. */
#define FEW_VALUES 800

Options options;
bool permanently_brief;

void restore_options(const Options *saved)
{
    options.brief = saved->settings == options.settings ? saved->brief : permanently_brief;
}

static Value *run_on_copy(const Value *command);
static Value *run(const Value *command);

/* Leaves a new list of the elements' values held. */
static Value *evaluate_elements(const Value *parent)
{
    size_t height = held_count;
    Value *const *next = parent->items;
    check_stack();
    for (size_t left = parent->length; left != 0; left--) {
        Value *element = *next++;
        if (element->kind == STRING) {
            hold(element);
        } else if (element->kind == COMMAND) {
            run_on_copy(element);
        } else if (element->kind == LIST) {
            evaluate_elements(element);
        } else {
            run(element);
            release_to(held_count - 1);
        }
    }
    return gather(LIST, height);
}

/* Leaves the command's value held. An empty command leaves null, but returns NULL. */
static Value *run(const Value *command)
{
    size_t height = held_count;
    Value *values = evaluate_elements(command);
    if (values->length == 0) {
        keep_only(height, &null);
        return NULL;
    }
    Value *name = values->items[0];
    if (name->kind != STRING && name->kind != POINTER)
        fail("shell: Bad command name.");
    Call call = {name->kind == STRING ? look_up(name) : name, values->items + 1, values->length - 1};
    return keep_only(height, make_call(&call));
}

static Value *run_on_copy(const Value *command)
{
    Options saved = options;
    Value *value = run(command);
    restore_options(&saved);
    return value;
}

static Value *commands_of(Value *text)
{
    if (text->kind == SEQUENCE)
        return text;
    if (text->parsed)
        return text->parsed;
    Value *sequence = parse(text);
    if (live_values < FEW_VALUES)
        assign(&text->parsed, sequence);
    return sequence;
}

Value *run_text(Value *text)
{
    size_t height = held_count;
    Value *sequence = commands_of(text), *last = &null;
    size_t above_sequence = held_count;
    for (size_t i = 0; i < sequence->length; i++) {
        if (sequence->items[i]->kind == BAD_LINE)
            fail("shell: Syntax error.");
        Value *value = run_on_copy(sequence->items[i]);
        last = keep_only(above_sequence, value ? value : last);
    }
    return keep_only(height, last);
}
