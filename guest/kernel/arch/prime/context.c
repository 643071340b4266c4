/* A process's registers at a switch, at fork, at exec and on a signal. */
#include "context.h"

#include <string.h>

#define ROOT_FREE_WORD 1 /* where a stack's root says that its next frame goes */

/* A user's first frame, where crt0.s finds main's arguments. */
struct first_frame {
    struct frame_header header;
    unsigned count;
    address_t arguments, environment;
    unsigned unused;
};

/* The library's handler restores the registers from this frame, and returns through it. */
struct signal_frame {
    struct frame_header header;
    int signal;
    unsigned registers[SAVED_REGISTERS];
    unsigned fault; /* if one caused the signal: its place in the hardware's table of faults */
    unsigned fault_code;
    struct pointer fault_address;
};

/* A kernel stack as stack_switch finds it in a process that has yet to run. */
struct first_stack {
    struct frame frame;
    struct frame_header switching;
};

static void point(struct pointer *pointer, unsigned segment, unsigned word)
{
    pointer->segment = segment;
    pointer->word = word;
}

static void return_to(struct frame_header *header, unsigned text, address_t pb, unsigned data, address_t sb)
{
    point(&header->pb, text, pb);
    point(&header->sb, data, sb);
    point(&header->lb, data, LINK_BASE);
    header->keys = KEYS_64V;
}

static void return_to_user(address_t pb, address_t sb)
{
    unsigned data = RING_3 | CONTEXT->data.segment;

    return_to(&FRAME->user, data - 1, pb, data, sb);
}

void context_switch(int slot)
{
    space_forget();
    mapping_select(slot);
    stack_switch(PRESENT + context_leaf(slot));
}

/* The library tells the child by its second result. */
bool context_fork(int slot, int result)
{
    static struct context child;
    static struct first_stack stack;
    unsigned leaf = context_leaf(slot);

    child = *CONTEXT;
    if (!space_copy(&child, slot))
        return false;
    child.saved_sb = (size_t)FRAME + sizeof *FRAME;
    stack.frame = *FRAME;
    stack.frame.result = result;
    stack.frame.second_result = stack.frame.error_plus_one = 1;
    stack.frame.user.pb.segment |= RING_3;
    stack.switching.root_segment = KERNEL_DATA;
    return_to(&stack.switching, KERNEL_TEXT, (size_t)finish_call, KERNEL_DATA, (size_t)FRAME);
    far_copy(far_leaf(leaf, 0), far_pointer(KERNEL_DATA, (size_t)&child), sizeof child);
    far_copy(far_leaf(leaf, FRAME_OFFSET), far_pointer(KERNEL_DATA, (size_t)&stack), sizeof stack);
    return true;
}

/* Writes the addresses of `count` strings and a null after them, and moves both places on. */
static void list_strings(const struct arguments *arguments, unsigned count, unsigned *offset, address_t *list)
{
    const char *strings = page_map(arguments->page);

    for (; count; count--) {
        address_t string = STACK_START + *offset;
        write_user((*list)++, &string, 1);
        *offset += strlen(strings + *offset) + 1;
    }
    ++*list; /* a new stack is all zeros */
}

/* From the stack's start up: the strings, the two lists, and the first frame. */
bool context_exec(const struct program *program, const struct arguments *arguments)
{
    struct first_frame first = {{0, 0, {0, 0}, {0, 0}, {0, 0}, 0, 0}, arguments->argument_count, 0, 0, 0};
    unsigned lists = arguments->argument_count + arguments->environment_count + 2;
    address_t frame = (STACK_START + arguments->size + lists + 1) & ~1u;

    if (!space_replace(program, frame + sizeof first - STACK_START))
        return false;
    write_user(STACK_START, page_map(arguments->page), arguments->size);
    unsigned offset = 0;
    address_t list = first.arguments = STACK_START + arguments->size;
    list_strings(arguments, arguments->argument_count, &offset, &list);
    first.environment = list;
    list_strings(arguments, arguments->environment_count, &offset, &list);
    first.header.root_segment = CONTEXT->data.segment;
    write_user(frame, &first, sizeof first);

    struct pointer free = {RING_3 | CONTEXT->data.segment, frame + sizeof first};
    if (!copy_out(0, &free, sizeof free))
        return true; /* a program with no data at all will fault at its first call */
    return_to_user(0, frame);
    return true;
}

bool context_signal(address_t handler, int signal)
{
    struct signal_frame frame;
    address_t at;

    frame.header = FRAME->user;
    frame.header.flags = 0;
    frame.header.root_segment = CONTEXT->data.segment;
    frame.signal = signal;
    frame.fault = FRAME->number;
    frame.fault_code = FRAME->fault_code;
    frame.fault_address = FRAME->fault_address;
    memcpy(frame.registers, FRAME->registers, sizeof frame.registers);
    if (!copy_in(&at, ROOT_FREE_WORD, 1) || !copy_out(at, &frame, sizeof frame))
        return false;
    return_to_user(handler, at);
    at += sizeof frame;
    return copy_out(ROOT_FREE_WORD, &at, 1);
}
