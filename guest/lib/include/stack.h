/* For recursion that must end in an error, not in a fault. */
#pragma once
#include <stdbool.h>

#define STACK_MARGIN 900

/* True if the stack can grow by STACK_MARGIN more, whatever the heap does meanwhile. */
bool stack_has_room(void);
