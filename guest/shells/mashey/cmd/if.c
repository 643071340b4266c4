/* if expression command [argument ...]
 * if expression then */
#include <condition.h>
#include <control.h>
#include <program.h>
#include <script.h>
#include <search.h>
#include <skip.h>
#include <string.h>

void condition_fault(const char *message, const char *word)
{
    abandon("if", message, word);
}

/* The shell's $p is out of reach, so the search is that of a new shell. */
_Noreturn void exec_condition_command(char **arguments)
{
    Search search;
    read_search(&search);
    exec_command(arguments, search.path, "/bin/sh");
    abandon(arguments[0], exec_failure(), "");
}

int main(int argc, char **argv)
{
    char **words = argv + (argc > 0);
    bool holds = evaluate_condition(&words);
    if (!*words)
        return 0;
    if (strcmp(*words, "then") != 0) {
        if (holds)
            exec_condition_command(words);
        return 0;
    }
    if (holds)
        return 0;
    BranchEnd end = skip_then_part();
    if (end == FOUND_ELSE)
        script_next_line();
    return finish_search(end != FOUND_NOTHING, "if", "endif");
}
