/* For the commands that have another command do most of their work. */
#pragma once

/* Both take a program's path and its first arguments, ended by NULL, and then more arguments. */

/* Becomes that program. */
_Noreturn void become(const char *const command[], char **more);
/* Runs it, and returns a nameless file of what it printed, rewound. If it fails, so does the
 * caller. */
int output_of(const char *const command[], char **more);

/* Prints the output of a command on the line printer. Of the words, those before a lone slash are
 * more arguments for the command, and those after it are options for the spooler. */
void spool_output_of(const char *const command[], char **words);
