/* tally NAME [COMMAND]: adds one to a variable of the Software Tools shell that runs this
 * program, has that shell run the command, and lists the variables of its level.
 *
 *     shellmound cc tally.c -o tally
 *     shellmound run --shell swt --put tally -c 'tally n; tally n "echo now [n]"'
 */
#include <message.h>
#include <stdio.h>
#include <stdlib.h>
#include <subsystem.h>

int main(int argc, char **argv)
{
    char name[40], value[80];
    int scan[3] = {0, 0, 0};
    if (argc < 2)
        die(1, "Usage: tally <name> [<command>]");
    long count = svget(argv[1], value, sizeof value) == SWT_ERR ? 0 : atol(value);
    snprintf(value, sizeof value, "%ld", count + 1);
    if (svput(argv[1], value) == SWT_ERR)
        die(1, "tally: the Subsystem's shell did not start this program");
    if (argc > 2 && subsys(argv[2]) == SWT_ERR)
        return 1;
    while (svscan(name, sizeof name, scan, 0) != SWT_ERR) {
        svget(name, value, sizeof value);
        printf("level %d: %s = %s\n", svlevl(NULL), name, value);
    }
    return 0;
}
