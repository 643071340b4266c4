/* The files that --tools has lent. */
#pragma once
#include <stdbool.h>

bool file_is_lent(const char *path);
