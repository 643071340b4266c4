/* Another system's files, lent on the root disk. docs/tools.md tells what the host puts there. */
#pragma once

#include "inode.h"

/* Whose system calls a program makes. The Fifth Edition's are the Sixth's. */
enum edition { SEVENTH_EDITION, SIXTH_EDITION, PWB_EDITION };

/* The Seventh, if nothing is lent. */
extern enum edition lent_edition;

/* Reads /etc/lent, if there is one. */
void lent_start(void);

#define is_lent(inode) \
    ((inode)->number <= (inode)->volume->last_lent && (inode)->number >= (inode)->volume->first_lent)

/* Is the current process in a world other than that of the lent system's shell? */
bool lent_world_is_foreign(void);
void lent_enter_world(void);

/* That world's shell, held. */
struct inode *lent_shell(void);
