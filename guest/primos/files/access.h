/* Access lists, passwords and quotas. Our files have none:
 * each reports a list that leaves the matter to its own protection. */
#pragma once
#include "../machine/arguments.h"

/* AC$LST, CALAC$, GPAS$$ and Q$READ */
Entry list_access, calculate_access, get_passwords, read_quota;
