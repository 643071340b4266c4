/* Follows all ways through the network at once. Each set of steps that the text reaches becomes a
 * state that remembers where each byte led, so most bytes cost one look-up. */
#include "egrep.h"
#include <alloc.h>
#include <stdlib.h>
#include <string.h>

/* With more, all are forgotten and learnt again. */
#define MOST_STATES 64

/* These two are not states, and so stop the inner loop. */
enum { NOT_YET_KNOWN, MATCHED, FIRST_STATE };

static const Network *network;
static unsigned char leads_to[MOST_STATES][BYTE_VALUES];
static unsigned char *steps_of[MOST_STATES]; /* a bit for each step */
static int state_count;
static int line_start; /* the state after the newline that precedes a line */

static unsigned char *reached;
static size_t set_size;
static int *waiting;

/* Adds a step to `reached`, with all that its forks lead to. True if the pattern ends there. */
static bool reach(int first)
{
    int count = 0;
    for (waiting[count++] = first; count > 0;) {
        int index = waiting[--count];
        if (index < 0 || HAS_BIT(reached, index))
            continue;
        SET_BIT(reached, index);
        const Step *step = &network->steps[index];
        if (step->kind == ACCEPT)
            return true;
        if (step->kind == FORK) {
            waiting[count++] = step->next;
            waiting[count++] = step->other;
        }
    }
    return false;
}

/* Sets `reached` to where a byte leads from a set of steps. A match may also start after it. */
static bool take_byte(const unsigned char *from, int c)
{
    memset(reached, 0, set_size);
    const Step *step = network->steps;
    for (int i = 0; i < network->count; i++, step++) {
        bool takes = step->kind == ONE_BYTE ? step->other == c : step->set && HAS_BIT(step->set, c);
        if (takes && HAS_BIT(from, i) && reach(step->next))
            return true;
    }
    return reach(network->start);
}

static int state_for_reached(void)
{
    for (int state = FIRST_STATE; state < state_count; state++) {
        if (memcmp(steps_of[state], reached, set_size) == 0)
            return state;
    }
    if (!steps_of[state_count])
        steps_of[state_count] = xmalloc(set_size);
    memcpy(steps_of[state_count], reached, set_size);
    return state_count++;
}

/* Keeps only the state that starts a line, which is the first. */
static void forget(void)
{
    memset(leads_to, NOT_YET_KNOWN, sizeof leads_to);
    state_count = FIRST_STATE + 1;
}

static int learn(int state, int c)
{
    if (take_byte(steps_of[state], c))
        return leads_to[state][c] = MATCHED;
    if (state_count < MOST_STATES)
        return leads_to[state][c] = state_for_reached();
    forget();
    return state_for_reached();
}

void prepare_to_match(const Network *pattern)
{
    network = pattern;
    set_size = network->count / 8 + 1;
    reached = xcalloc(set_size, 1);
    waiting = xcalloc(network->count + 1, sizeof *waiting);
    state_count = FIRST_STATE;
    bool matches_all = reach(network->start);
    unsigned char *before_newline = memcpy(xmalloc(set_size), reached, set_size);
    line_start = matches_all || take_byte(before_newline, '\n') ? MATCHED : state_for_reached();
    free(before_newline);
}

bool line_matches(Text *line)
{
    const unsigned char *at = (unsigned char *)line->chars, *end = at + line->length;
    int state = line_start;
    if (state == MATCHED)
        return true;
    for (; at < end; at++) {
        int next = leads_to[state][*at];
        if (next < FIRST_STATE && (next == MATCHED || (next = learn(state, *at)) == MATCHED))
            return true;
        state = next;
    }
    int last = leads_to[state]['\n'];
    return (last == NOT_YET_KNOWN ? learn(state, '\n') : last) == MATCHED;
}
