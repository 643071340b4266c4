/* The name by which the guide knows the shell. */
#include <message.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    (void)argc;
    execv("/bin/intent", argv);
    die(1, "shell: cannot run /bin/intent");
}
