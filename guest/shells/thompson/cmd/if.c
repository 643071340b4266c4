/* if expression command [argument ...] */
#include <condition.h>
#include <fdio.h>
#include <program.h>
#include <stddef.h>
#include <unistd.h>

void condition_fault(const char *message, const char *word)
{
    (void)message, (void)word;
    write_string(1, "if error\n");
    _exit(1);
}

_Noreturn void exec_condition_command(char **arguments)
{
    exec_command(arguments, DEFAULT_PATH, NULL);
    condition_fault("", "");
    _exit(1);
}

int main(int argc, char **argv)
{
    char **words = argv + 1;
    if (argc < 2 || !evaluate_condition(&words) || !*words)
        return 0;
    /* Only a program will do: there is no shell here to run a command file or a built-in. */
    exec_command(words, DEFAULT_PATH, NULL);
    write_string(1, "no command\n");
    lseek(0, 0, SEEK_END);
    return 1;
}
