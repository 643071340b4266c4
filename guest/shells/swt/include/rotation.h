#pragma once

/* Where kwic marks the end of a line that it has turned. */
#define FOLD '`'
