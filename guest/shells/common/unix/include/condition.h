/* The expressions of `if`. dialect.h says which primaries each shell has. */
#pragma once
#include <stdbool.h>

/* Evaluates the expression that starts *words, and leaves *words just after it.
 * Both sides of -a and -o are always evaluated. */
bool evaluate_condition(char ***words);

/* Whether the last had a syntax error. After a word that is no number, the result still stands. */
extern bool condition_is_malformed;

/* A 16-bit decimal number. Anything else is a fault, and gives 0. */
int number_argument(const char *word);

/* The program supplies these two. If condition_fault returns, evaluation goes on with false. */
void condition_fault(const char *message, const char *word);
/* For `{ command }`. It is called in a child process. */
_Noreturn void exec_condition_command(char **arguments);
