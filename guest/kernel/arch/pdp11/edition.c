/* Which edition's system calls a program makes. The a.out header does not say, but each edition's
 * C compiler put its own few instructions in front of main. */
#include "older.h"

#define SYS_SIGNAL_INSTRUCTION 0104460
#define SETD 0170011
#define MOV_SP_TO_R0 0010600
#define MOV_ARGUMENT_TO_R0 0016600
#define MOV_R0_TO_STACK 0010016
#define POP_TWO_WORDS 0022626
#define AFTER_MAIN 8 /* the word that follows the call of main */

/* lib/arch/pdp11/crt0.s, which must keep this start. */
static bool is_ours(const unsigned *start)
{
    return start[0] == 0012600 && start[1] == 0010601 && start[2] == 0010002 && start[3] == 0006302;
}

enum edition edition_of(const struct inode *file, const unsigned *start)
{
    if (is_ours(start))
        return SEVENTH_EDITION;
    if (is_lent(file))
        return lent_edition;
    if (start[0] == SYS_SIGNAL_INSTRUCTION) /* cc -f first sets up its interpreter */
        start += 3;
    if (start[0] == SETD && start[1] == MOV_ARGUMENT_TO_R0)
        return SEVENTH_EDITION;
    if (start[0] != SETD || start[1] != MOV_SP_TO_R0)
        return lent_edition;
    if (start[AFTER_MAIN] == POP_TWO_WORDS && start[AFTER_MAIN + 1] == MOV_R0_TO_STACK)
        return PWB_EDITION;
    bool is_profiled = start[AFTER_MAIN] != POP_TWO_WORDS && start[AFTER_MAIN] != MOV_R0_TO_STACK;
    return is_profiled && lent_edition == PWB_EDITION ? PWB_EDITION : SIXTH_EDITION;
}
