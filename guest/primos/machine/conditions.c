#include "conditions.h"

#include <string.h>

#include "bridge.h"

/* PCL clears a frame's flags, so a record whose frame lacks this one is left from an earlier frame in that place. */
#define HAS_ON_UNITS 010000
#define MAX_ON_UNITS 100
#define MAX_FRAMES 4000 /* a longer chain has been damaged into a loop */
#define MODE_KEYS 016000

struct on_unit {
    far_t frame, link_base;
    far_t name;
    int name_length;
    far_t procedure, static_link;
};

/* What an on-unit is given. */
struct condition {
    unsigned frame_header[20];
    unsigned flags, version;
    far_t name, state, information;
    unsigned unused[4];
};

enum { CONTINUES = 040000, MAY_RETURN = 020000 };

static struct on_unit on_units[MAX_ON_UNITS], *on_units_end = on_units;
static struct condition *being_offered;
unsigned on_units_made;
void (*on_making_unit)(far_t frame, far_t name);
void (*on_reverting)(void);
void (*on_abandoning)(const void *frame);

/* The frame of an entry's caller. */
#define calling_frame(a) caller_of(far_data(a) - FRAME_HEADER)
#define FOR_EACH_FRAME(frame) \
    for (far_t frame = current_frame(), left = MAX_FRAMES; left-- && is_frame(frame); frame = caller_of(frame))

static bool is_frame(far_t frame)
{
    return !has_fault_bit(frame) && is_present(segment_of(frame)) && segment_of(frame) != OWN_TEXT;
}

static bool is_active(far_t target)
{
    FOR_EACH_FRAME(frame) {
        if (is_same_place(frame, target))
            return true;
    }
    return false;
}

static bool is_named(const struct on_unit *unit, const char *name)
{
    char own[NAME_SIZE];

    return (size_t)unit->name_length == strlen(name) &&
           strcmp(get_text(unit->name, unit->name_length, own, sizeof own), name) == 0;
}

static struct on_unit *find_on_unit(far_t frame, const char *name)
{
    if (segment_of(frame) == OWN_DATA || !(far_get(frame) & HAS_ON_UNITS))
        return NULL;
    for (struct on_unit *unit = on_units_end; unit-- > on_units;) {
        if (is_same_place(unit->frame, frame) && is_named(unit, name))
            return unit;
    }
    return NULL;
}

static void remove_on_unit(struct on_unit *unit)
{
    memmove(unit, unit + 1, (--on_units_end - unit) * sizeof *unit);
}

/* A stack grows upward, so the frames from this word on have returned. */
static void forget_frames(unsigned segment, unsigned word)
{
    for (struct on_unit *unit = on_units_end; unit-- > on_units;) {
        if (segment_of(unit->frame) != segment)
            continue;
        if (word_of(unit->frame) < word)
            break;
        remove_on_unit(unit);
    }
}

static void add_on_unit(const struct on_unit *unit)
{
    char name[NAME_SIZE];
    unsigned flags = far_get(unit->frame);
    bool has_others = flags & HAS_ON_UNITS;

    forget_frames(segment_of(unit->frame), word_of(unit->frame) + has_others);
    struct on_unit *replaced =
        has_others ? find_on_unit(unit->frame, get_text(unit->name, unit->name_length, name, sizeof name)) : NULL;
    if (replaced || on_units_end == on_units + MAX_ON_UNITS)
        remove_on_unit(replaced ? replaced : on_units);
    *on_units_end++ = *unit;
    on_units_made++;
    far_put(unit->frame, flags | HAS_ON_UNITS);
    if (on_making_unit)
        on_making_unit(unit->frame, unit->name);
}

void make_on_unit(far_t arguments, far_t frame, far_t link_base)
{
    Argument a[2];

    far_read(arguments, a, sizeof a);
    struct on_unit unit = {frame, link_base, a[0].at + 1, get(a[0]), get_long(a[1]), far_get_long(a[1].at + 2)};
    add_on_unit(&unit);
}

int make_fortran_on_unit(const Argument *a)
{
    enum { NAME, LENGTH, PROCEDURE };
    far_t link_base = far_get_long(far_data(a) - FRAME_HEADER + FRAME_LB);
    struct on_unit unit = {calling_frame(a), link_base, a[NAME].at, get(a[LENGTH]), a[PROCEDURE].at, 0};

    add_on_unit(&unit);
    return 0;
}

int revert_on_unit(const Argument *a)
{
    char name[NAME_SIZE];
    struct on_unit *unit = find_on_unit(calling_frame(a), get_varying(a[0].at, name, sizeof name));

    if (unit)
        remove_on_unit(unit);
    if (on_reverting)
        on_reverting();
    return 0;
}

static unsigned their_stack(void)
{
    FOR_EACH_FRAME(frame) {
        if (segment_of(frame) != OWN_DATA)
            return far_get(frame + FRAME_ROOT) & NO_SEGMENT;
    }
    return COMMAND_STACK;
}

long call_procedure(far_t procedure, far_t first, far_t second)
{
    struct call call = {procedure, 0, 0, {first, second, FAR_NULL}};

    return call_on_stack(&call, their_stack());
}

/* False if the on-unit passes the condition on. */
static bool invoke(const struct on_unit *unit, const char *name, struct machine_state *state, far_t information)
{
    unsigned varying[1 + NAME_LENGTH / 2];
    struct condition condition = {{0}, MAY_RETURN, 1, far_data(varying), far_data(state), information, {0}};
    struct condition *outer = being_offered;
    far_t pointer = far_data(&condition);
    far_t link = is_active(unit->static_link) ? unit->static_link : unit->frame; /* Fortran gives none */
    struct call call = {unit->procedure, link, 0, {far_data(&pointer), FAR_NULL, FAR_NULL}};

    put_varying(condition.name, name);
    /* One that takes any condition must say that it has dealt with this one. */
    if (!is_named(unit, name))
        condition.flags |= CONTINUES;
    being_offered = &condition;
    call_on_stack(&call, their_stack());
    being_offered = outer;
    return !(condition.flags & CONTINUES);
}

bool offer_condition(const char *name, struct machine_state *state, far_t information, bool reaches_any)
{
    FOR_EACH_FRAME(frame) {
        const struct on_unit *unit = find_on_unit(frame, name);
        if (!unit && reaches_any)
            unit = find_on_unit(frame, "ANY$");
        if (unit && invoke(unit, name, state, information))
            return true;
    }
    return false;
}

bool offer_condition_here(const char *name)
{
    struct machine_state state = {0, 0, FAR_NULL, FAR_NULL, FAR_NULL, 0, 0, 0, FAR_NULL};

    FOR_EACH_FRAME(frame) {
        if (segment_of(frame) != OWN_DATA)
            break;
        far_read(frame, &state, FRAME_HEADER);
    }
    return offer_condition(name, &state, FAR_NULL, true);
}

int continue_signal(const Argument *a)
{
    (void)a;
    if (being_offered)
        being_offered->flags |= CONTINUES;
    return 0;
}

int make_label(const Argument *a)
{
    enum { PLACE, LABEL };
    far_t own_frame = far_data(a) - FRAME_HEADER;

    put(a[LABEL], get(a[PLACE]));
    far_put(a[LABEL].at + 1, far_get(own_frame + FRAME_PB));
    far_put_long(a[LABEL].at + 2, caller_of(own_frame));
    return 0;
}

static void clean_up(far_t frame)
{
    struct machine_state state;
    struct on_unit *found = find_on_unit(frame, "CLEANUP$");

    if (!found)
        return;
    struct on_unit unit = *found;
    remove_on_unit(found);
    far_read(frame, &state, sizeof state);
    invoke(&unit, "CLEANUP$", &state, FAR_NULL);
}

/* A program that overruns an array may break the chain of frames. This joins ours straight to one that has set an
 * on-unit, as the Subsystem does before it runs a command. */
static bool bridge_to(far_t target)
{
    const struct on_unit *unit = find_on_unit(target, "ANY$");
    far_t last = current_frame();

    if (!unit)
        return false;
    while (segment_of(caller_of(last)) == OWN_DATA && word_of(caller_of(last)) < word_of(last))
        last = caller_of(last);
    far_put_long(last + FRAME_SB, target);
    far_put_long(last + FRAME_LB, unit->link_base);
    return true;
}

/* Every frame down to the label's is made to return to a PRTN, which frees it on whichever stack it lies. */
void go_to_label(far_t label)
{
    far_t target = far_get_long(label + 2), place = FAR(far_get(label + 1), far_get(label));

    if (!is_active(target) && !(is_frame(target) && bridge_to(target)))
        return;
    for (far_t frame = current_frame(), caller; !is_same_place(frame, target); frame = caller) {
        caller = caller_of(frame);
        if (segment_of(frame) != OWN_DATA)
            clean_up(frame);
        else if (on_abandoning)
            on_abandoning((const void *)(size_t)word_of(frame));
        far_put_long(frame + FRAME_PB, is_same_place(caller, target) ? place : far_code(return_code));
        far_put(frame + FRAME_KEYS, (far_get(frame + FRAME_KEYS) & ~MODE_KEYS) | KEYS_64V);
    }
    being_offered = NULL;
}
