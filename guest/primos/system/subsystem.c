#include "subsystem.h"

#include "../machine/bridge.h"
#include "../machine/conditions.h"

enum { DESCRIPTOR_SIZE = 16, DESCRIPTOR_COUNT = 128, UNIT_WORD = 1, BLANKS_WORD = 6, FLAGS_WORD = 7 };

/* A package notes in the root of the stack that it has been used, so it must always be the same stack. */
static far_t look_up(far_t procedure, int package, far_t name)
{
    struct call call = {procedure, 0, 0, {name, FAR_NULL, far_data(&package)}};

    return far_get(procedure) ? call_on_stack(&call, COMMAND_STACK) : 0;
}

far_t subsystem_procedure(far_t name)
{
    far_t found = look_up(LIBRARY_LOOK_UP, LIBRARY_PACKAGE, name);

    return found ? found : look_up(SHELL_LOOK_UP, SHELL_PACKAGE, name);
}

static far_t procedure_named(const char *name)
{
    unsigned varying[1 + NAME_LENGTH / 2];

    put_varying(far_data(varying), name);
    return subsystem_procedure(far_data(varying));
}

/* Its own flush loses the blanks at the end of an unfinished line, and a character with them. */
int subsystem_flush(int unit)
{
    static far_t flush;
    int descriptor = 1, code = far_get(LAST_ERROR_CODE);
    far_t row = DESCRIPTOR_TABLE;

    for (; far_get(row + UNIT_WORD) != unit || !far_get(row + FLAGS_WORD); row += DESCRIPTOR_SIZE) {
        if (++descriptor > DESCRIPTOR_COUNT)
            return 0;
    }
    int blanks = far_get(row + BLANKS_WORD);
    far_put(row + BLANKS_WORD, 0);
    if (flush || (flush = procedure_named("FLUSH$")) != 0)
        call_procedure(flush, far_data(&descriptor), FAR_NULL);
    far_put(LAST_ERROR_CODE, code);
    return blanks;
}

void subsystem_save_variables(void)
{
    char file[] = "=varsfile=";
    int traces = 0;
    far_t save = procedure_named("SVSAVE");

    for (char *c = file; *c; c++)
        *c |= TOP_BIT;
    if (save)
        call_procedure(save, far_data(file), far_data(&traces));
}
