/* How streams hear of the end of the program without exit having to link them. */
#pragma once
#include <stdbool.h>

/* Set when a stream is first written. Returns false if output was lost. */
extern bool (*flush_at_exit)(void);
