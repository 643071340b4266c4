/* The PRIMOS command line, and the words that programs take from it. */
#pragma once
#include "../machine/arguments.h"

void set_command_line(const char *line);

/* Takes the next word into `word`, which has room for PATH_SIZE.
 * It is in capitals but for what was quoted. False at the end. */
bool next_word(char *word);

/* CMREAD: stores the line's first three names, cut to six characters, and its first nine octal numbers.
 * The next word is then the line's second. */
void put_parsed_command_line(far_t to);

/* RDTK$$ and COMANL */
Entry read_token, read_new_command_line;
