/* Finding and starting a command. */
#pragma once

#define DEFAULT_PATH ":/bin:/usr/bin"

/* Runs arguments[0] from the first directory of `path` that has it. An executable file that is not
 * a program goes to `shell`, unless that is NULL. Returns only on failure, with the cause in errno. */
void exec_command(char **arguments, const char *path, const char *shell);

/* Replaces each pattern after the first word with the names that match it, and undoes the quoting
 * of the other words. Returns NULL, or else what to complain of. */
const char *expand_patterns(char ***words);
