/* The PRIMOS command line, and the words that programs take from it. */
#pragma once
#include "../machine/arguments.h"

void set_command_line(const char *line);

/* Takes the next word into `word`, which has room for PATH_SIZE. It is in capitals but for what was quoted. False at the end. */
bool next_word(char *word);

/* RDTK$$ and COMANL */
Entry read_token, read_new_command_line;
