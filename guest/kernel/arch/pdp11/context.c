/* A process's registers at fork, at exec and on a signal, as the Seventh Edition leaves them. */
#include <string.h>

#include "older.h"

#define USER_MODE 0170000
#define TRACE_BIT 020

/* A kernel stack as context_switch finds it in a process that has yet to run. */
struct first_stack {
    address_t user_sp;
    unsigned unused_registers[4];
    void (*resume)(void);
    struct frame frame;
};

bool context_fork(int slot, int result)
{
    page_t page = context_page(slot);

    float_save();
    float_load(); /* saving disturbs them */
    memcpy(page_map(page), CONTEXT, sizeof *CONTEXT);
    if (!space_copy(page))
        return false;

    char *child = page_map(page);
    struct first_stack *stack = (struct first_stack *)(child + CONTEXT_SIZE) - 1;
    ((struct context *)child)->saved_sp = CONTEXT_ADDRESS + CONTEXT_SIZE - sizeof *stack;
    stack->user_sp = user_sp();
    stack->resume = enter_user;
    stack->frame = *FRAME;
    stack->frame.r0 = result;
    return true;
}

/* From sp up: argc, the arguments' addresses, 0, the environment's, 0, the strings, 0. */
static void lay_out_stack(const struct arguments *arguments, address_t sp, address_t strings_at)
{
    const char *strings = page_map(arguments->page);
    unsigned offset = 0;

    set_user_sp(sp);
    set_user_word(sp, arguments->argument_count);
    for (int list = 0; list < 2; list++) {
        for (unsigned n = list ? arguments->environment_count : arguments->argument_count; n; n--) {
            set_user_word(sp += 2, strings_at + offset);
            offset += strlen(strings + offset) + 1;
        }
        sp += 2; /* a new stack is all zeros */
    }
    copy_out(strings_at, strings, arguments->size);
}

/* Before the Seventh Edition: argc, the arguments' addresses, -1, and the strings. */
static void lay_out_older_stack(const struct arguments *arguments)
{
    const char *strings = page_map(arguments->page);
    unsigned count = arguments->argument_count, size = 0;

    for (unsigned n = count; n; n--)
        size += strlen(strings + size) + 1;
    address_t at = -size & ~1u, sp = at - 2 * (count + 2);
    copy_out(at, strings, size);
    older_note_login(strings + size, arguments->environment_count);
    set_user_sp(sp);
    set_user_word(sp, count);
    for (unsigned offset = 0; offset < size; offset += strlen(strings + offset) + 1)
        set_user_word(sp += 2, at + offset);
    set_user_word(sp + 2, (unsigned)-1);
}

bool context_exec(const struct program *program, const struct arguments *arguments)
{
    unsigned strings_size = ((arguments->size + 1) & ~1u) + 2;
    unsigned size =
        strings_size + 2 * (arguments->argument_count + arguments->environment_count + 3);

    if (!space_replace(program, size))
        return false;
    CONTEXT->edition = program->edition;
    if (program->edition == SEVENTH_EDITION) {
        CONTEXT->first_call = 0;
        lay_out_stack(arguments, -size, -strings_size);
    } else {
        CONTEXT->first_call = 2 * SYS_COUNT;
        lay_out_older_stack(arguments);
    }
    memset(FRAME, 0, sizeof *FRAME);
    FRAME->pc = program->entry;
    FRAME->ps = USER_MODE;
    CONTEXT->uses_float = program->uses_float;
    if (program->uses_float) {
        memset(CONTEXT->float_registers, 0, sizeof CONTEXT->float_registers);
        float_load();
    }
    return true;
}

/* It looks like an interrupt, and the handler ends with RTT. The library gives each signal an
 * entry of its own, so the number is not passed. */
bool context_signal(address_t handler, int signal)
{
    address_t sp = user_sp() - 4;

    (void)signal;
    if (!copy_out(sp, &FRAME->pc, 4))
        return false;
    set_user_sp(sp);
    FRAME->pc = handler;
    FRAME->ps &= ~TRACE_BIT;
    return true;
}
