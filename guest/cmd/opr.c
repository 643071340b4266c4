/* opr [-destination] [-crm] [file ...]
 * Every destination is the line printer. */
#include <message.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    (void)argc;
    execv("/bin/lpr", argv);
    die(1, "can't start daemon");
}
