#include "faults.h"

#include <signal.h>
#include <sys/syscall.h>

#include "entries.h"
#include "machine/bridge.h"
#include "machine/strings.h"
#include "system/programs.h"
#include "system/subsystem.h"
#include "system/tokens.h"
#include "terminal/interrupts.h"
#include "terminal/keyboard.h"
#include "terminal/screen.h"

/* Places in the hardware's table of faults. */
enum { RESTRICTED = 0, PAGE = 010, SUPERVISOR_CALL = 014, UNIMPLEMENTED = 020, ACCESS = 044 };
enum { ARITHMETIC = 050, STACK = 054, SEGMENT = 060, POINTER = 064 };

#define SKIP_IF_KEY_WAITING 070704
#define READ_COMMAND_CALL 0602
#define MODE_KEYS 016000

/* A place on our stack that only faults within the handling of faults reach. */
#define RECURRING_FRAME 0164000u

/* What the kernel leaves on our stack. A wide process gets every fault as SIGILL. */
struct signal_frame {
    unsigned flags, root_segment;
    far_t pb, sb, lb;
    unsigned keys, call;
    int signal;
    unsigned registers[27];
    unsigned fault, fault_code;
    far_t fault_address;
};

/* The library's own handler does not tell where the frame is. */
int system_call(int number, unsigned a, unsigned b, unsigned c, unsigned d);
#define catch_signal(number) system_call(SYS_SIGNAL, number, (size_t)signal_code, 0, 0)

static bool is_resolving; /* their code is then running on our behalf */

/* bridge.s calls this. */
void signal_arrived(struct signal_frame *frame);

void faults_start(void)
{
    catch_signal(SIGILL);
    catch_signal(SIGINT);
    catch_signal(SIGHUP);
    catch_signal(SIGALRM);
    signal(SIGQUIT, SIG_IGN);
}

/* A link is a pointer with its fault bit set, aimed at a name. With segment 0 it is an omitted argument instead. */
static bool resolve_link(far_t link)
{
    char name[NAME_SIZE];
    far_t pointer = far_get_long(link), varying = FAR(segment_of(pointer), word_of(pointer));

    if (!is_present(segment_of(varying)) || (unsigned)far_get(varying) - 1 >= NAME_LENGTH)
        return false;
    is_resolving = true;
    far_t target = subsystem_procedure(varying);
    is_resolving = false;
    if (!target && (target = entry_named(get_varying(varying, name, sizeof name))) == 0) {
        say("primos: this program needs the entry %s, which is not here\n", name);
        end_command(true);
    }
    far_put_long(link, target);
    return true;
}

static bool mend(struct signal_frame *frame)
{
    if (frame->fault == POINTER)
        return resolve_link(frame->fault_address);
    if (frame->fault == UNIMPLEMENTED && string_instruction(far_get(frame->pb), frame->registers, &frame->keys)) {
        frame->pb++;
        return true;
    }
    if (frame->fault == RESTRICTED && far_get(frame->pb) == SKIP_IF_KEY_WAITING && (frame->keys & MODE_KEYS) != KEYS_64V) {
        frame->pb += 1 + is_key_waiting();
        return true;
    }
    /* The call's number follows it, and then the word number of its argument. */
    if (frame->fault == SUPERVISOR_CALL && far_get(frame->pb) == READ_COMMAND_CALL) {
        put_parsed_command_line(FAR(segment_of(frame->pb), far_get(frame->pb + 1)));
        frame->pb += 2;
        return true;
    }
    return false;
}

static const char *condition_for(unsigned fault)
{
    switch (fault) {
    case RESTRICTED: return "RESTRICTED_INST$";
    case PAGE: return "PAGE_FAULT_ERR$";
    case SUPERVISOR_CALL: return "SVC_INST$";
    case UNIMPLEMENTED: return "UII$";
    case ACCESS: return "ACCESS_VIOLATION$";
    case ARITHMETIC: return "ARITH$";
    case STACK: return "STACK_OVF$";
    case SEGMENT: return "ILLEGAL_SEGNO$";
    case POINTER: return "POINTER_FAULT$";
    default: return "ILLEGAL_INST$";
    }
}

static void take_key(const struct signal_frame *frame, struct machine_state *state)
{
    catch_signal(frame->signal);
    keys_waiting |= frame->signal == SIGINT ? QUIT_KEY : frame->signal == SIGHUP ? HANGUP : 0;
    if (segment_of(frame->pb) != OWN_TEXT && !is_resolving)
        attend_to_keys(state);
}

/* The shell's on-units ask the user what to do, and in a job there is no one. */
static void raise_fault(struct signal_frame *frame, struct machine_state *state)
{
    const char *condition = condition_for(frame->fault);
    int no_information = 0;

    is_resolving = false;
    if (frame->fault == STACK || (size_t)frame > RECURRING_FRAME) {
        before_showing = on_reverting = NULL; /* nothing of theirs can be called */
        give_up_on(condition, state);
    }
    if (!offer_condition(condition, state, far_data(&no_information), !is_job))
        give_up_on(condition, state);
    frame->pb = state->pb;
}

void signal_arrived(struct signal_frame *frame)
{
    if (frame->signal == SIGILL && (size_t)frame <= RECURRING_FRAME && mend(frame))
        return;
    struct machine_state state = {0,           frame->root_segment, frame->pb,         frame->sb,           frame->lb,
                                  frame->keys, frame->fault,        frame->fault_code, frame->fault_address};
    if (frame->signal == SIGILL)
        raise_fault(frame, &state);
    else
        take_key(frame, &state);
}
