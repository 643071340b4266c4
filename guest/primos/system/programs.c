#include "programs.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "../files/names.h"
#include "../files/segdirs.h"
#include "../machine/bridge.h"
#include "../terminal/interrupts.h"
#include "../terminal/keyboard.h"
#include "../terminal/screen.h"
#include "codes.h"
#include "subsystem.h"

/* PRIMOS kept its own data at the start of this stack, and the Subsystem's starter stores there. */
#define FIRST_COMMAND_FRAME 01000
#define FREE_POINTER(segment) FAR(segment, 0)
#define LABEL_SIZE 4

/* A program that `resume` is running. */
struct run {
    struct run *outer;
    jmp_buf ending;
    bool is_subsystem, has_failed;
    unsigned return_label[LABEL_SIZE]; /* the Subsystem's, as it was at the start */
};

static struct run *running;

static int read_program(struct unit *unit, unsigned segment, struct save_header *header)
{
    unsigned done;
    int code = unit_read(unit, far_data(header), sizeof *header, false, &done);

    if (!code && header->first > header->last)
        return E_BAD_PARAMETER;
    if (!code)
        code = unit_read(unit, FAR(segment, header->first), header->last - header->first + 1, false, &done);
    return code;
}

int load_program(const char *path, unsigned segment, struct save_header *header)
{
    struct stat status;
    int number = unit_free();

    if (stat(path, &status) < 0)
        return code_of_errno();
    if (S_ISDIR(status.st_mode))
        return type_of(path, &status) == DIRECTORY ? E_IS_DIRECTORY : E_BAD_PARAMETER;
    int code = number ? unit_open(number, path, &status, READING, PLAIN_FILE) : E_ALL_UNITS_IN_USE;
    if (code)
        return code;
    code = read_program(units[number], segment, header);
    unit_close(number);
    return code;
}

int restore(const Argument *a)
{
    enum { HEADER, NAME, LENGTH };
    char path[PATH_SIZE];
    struct stat status;
    struct save_header header;
    int code = find_named(&a[NAME], &a[LENGTH], path, &status);

    if (!code && (code = load_program(path, PROGRAM_SEGMENT, &header)) == 0)
        far_write(a[HEADER].at, &header, sizeof header);
    return code;
}

static void abandon_runs(const void *frame)
{
    while (running && (const void *)running > frame)
        running = running->outer;
}

/* A program may move to a stack of its own and leave no way back, so it ends by longjmp. */
int resume(const char *path, bool is_subsystem)
{
    struct save_header header;
    struct run run = {running, {0}, is_subsystem, false, {0}};
    int code = load_program(path, PROGRAM_SEGMENT, &header);

    if (code)
        return code;
    if (!far_get_long(FREE_POINTER(COMMAND_STACK)))
        far_put_long(FREE_POINTER(COMMAND_STACK), FAR(COMMAND_STACK, FIRST_COMMAND_FRAME));
    far_t free = far_get_long(FREE_POINTER(COMMAND_STACK));
    struct entry_block block = {FAR(PROGRAM_SEGMENT, header.start), 2 * FRAME_HEADER, 0, 0, 0, 0, header.keys};
    struct call call = {far_data(&block), header.l, FAR(header.x, 0), {0}};
    far_read(COMMAND_RETURN_LABEL, run.return_label, LABEL_SIZE);
    on_abandoning = abandon_runs;
    running = &run;
    if (!setjmp(run.ending))
        call_on_stack(&call, COMMAND_STACK);
    running = run.outer;
    far_put_long(FREE_POINTER(COMMAND_STACK), free);
    screen_flush();
    return run.has_failed ? E_NO_MESSAGE : 0;
}

int restore_and_run(const Argument *a)
{
    enum { NAME, LENGTH };
    char path[PATH_SIZE];
    struct stat status;
    int code = find_named(&a[NAME], &a[LENGTH], path, &status);

    if (code || (code = resume(path, false)) != 0)
        say(code == E_NO_MESSAGE ? "" : "%s.\n", code_text(code));
    end_command(code != 0);
}

static bool has_subsystem_started_one(void)
{
    unsigned label[LABEL_SIZE];

    far_read(COMMAND_RETURN_LABEL, label, LABEL_SIZE);
    return memcmp(label, running->return_label, sizeof label) != 0;
}

bool is_in_command(void)
{
    return running && !running->is_subsystem;
}

_Noreturn void end_command(bool has_failed)
{
    if (has_failed)
        quit_holds = 0;
    if (has_subsystem_started_one()) {
        if (has_failed)
            far_put(COMMAND_STATUS, COMMAND_FAILED);
        go_to_label(COMMAND_RETURN_LABEL);
    }
    running->has_failed |= has_failed;
    longjmp(running->ending, 1);
}

_Noreturn void log_out(int status)
{
    for (int number = 1; number <= UNIT_COUNT; number++)
        unit_close(number);
    keyboard_give_back();
    exit(status);
}

_Noreturn void give_up_on(const char *condition, const struct machine_state *state)
{
    static unsigned made_before = -1;

    if (made_before == on_units_made && running->is_subsystem) {
        before_showing = NULL;
        say("primos: the Subsystem's own memory has been overwritten, so it cannot go on\n");
        log_out(1);
    }
    made_before = on_units_made;
    if (state)
        say("primos: %s raised at %o/%o\n", condition, segment_of(state->pb), word_of(state->pb));
    else
        say("primos: %s raised\n", condition);
    end_command(true);
}

int leave_program(const Argument *a)
{
    (void)a;
    end_command(false);
}

int set_return_code(const Argument *a)
{
    running->has_failed = get(a[0]) > 0;
    return 0;
}

int stop_on_error(const Argument *a)
{
    (void)a;
    end_command(true);
}

int log_user_out(const Argument *a)
{
    (void)a;
    log_out(0);
}

int go_non_local(const Argument *a)
{
    go_to_label(a[0].at);
    give_up_on("BAD_NONLOCAL_GOTO$", NULL);
}

int signal_condition(const Argument *a)
{
    char name[NAME_SIZE];

    if (offer_condition_here(get_varying(a[0].at, name, sizeof name)))
        return 0;
    if (strcmp(name, "STOP$") == 0)
        end_command(false);
    give_up_on(name, NULL);
}

int print_error(const Argument *a)
{
    enum { KEY, CODE, TEXT, TEXT_LENGTH, NAME, NAME_LENGTH_GIVEN };
    enum { RETURNS = 2 };
    char text[PATH_SIZE], name[NAME_SIZE];
    int code = get(a[CODE]);
    const char *meaning = code_text(code);

    if (!code)
        return 0;
    if (!meaning)
        say("Error %d. ", code);
    else if (*meaning)
        say("%s. ", meaning);
    say("%s", get_text(a[TEXT].at, get(a[TEXT_LENGTH]), text, sizeof text));
    say(*get_text(a[NAME].at, get(a[NAME_LENGTH_GIVEN]), name, sizeof name) ? " (%s)\n" : "\n", name);
    if (get(a[KEY]) != RETURNS)
        end_command(true);
    return 0;
}
