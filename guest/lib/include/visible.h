/* The `l` command of the editors. */
#pragma once
#include <text.h>

/* Writes a line so that every byte can be told: a tab is `>` struck over `-`, a backspace is `<`
 * struck over `-`, other controls are in octal, and a long line is folded after a backslash. */
void write_visibly(const Text *line, FILE *stream);
