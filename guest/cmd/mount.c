/* mount [ special directory [ -r ] ] */
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <unistd.h>

#define MOUNT_TABLE "/etc/mtab" /* a line for each mount, as it is printed */

static int list(void)
{
    int table = open(MOUNT_TABLE, O_RDONLY);

    return table >= 0 && copy_descriptor(table, STDOUT_FILENO) != COPY_DONE;
}

int main(int argc, char **argv)
{
    if (argc == 1)
        return list();
    if (argc < 3)
        die(1, "arg count");
    if (mount(argv[1], argv[2], argc > 3) < 0) {
        perror("mount");
        return 1;
    }
    const char *slash = strrchr(argv[1], '/');
    FILE *table = fopen(MOUNT_TABLE, "a");
    if (!table)
        die(1, "mount: cannot write " MOUNT_TABLE);
    fprintf(table, "%s on %s\n", slash ? slash + 1 : argv[1], argv[2]);
    return fclose(table) != 0;
}
