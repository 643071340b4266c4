/* umount special */
#include <message.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>

#define MOUNT_TABLE "/etc/mtab"
#define TABLE_SIZE 4096

/* Rewrites the table without the line for a device. False if there was none. */
static bool strike_out(const char *device)
{
    static char kept[TABLE_SIZE];
    size_t length = strlen(device), used = 0;
    bool found = false;
    FILE *table = fopen(MOUNT_TABLE, "r");

    if (!table)
        return false;
    while (used < sizeof kept - 1 && fgets(kept + used, sizeof kept - used, table)) {
        if (strncmp(kept + used, device, length) == 0 && kept[used + length] == ' ')
            found = true;
        else
            used += strlen(kept + used);
    }
    fclose(table);
    if (found && (table = fopen(MOUNT_TABLE, "w")) != NULL) {
        fwrite(kept, 1, used, table);
        fclose(table);
    }
    return found;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        die(1, "arg count");
    if (umount(argv[1]) < 0) {
        perror("umount");
        return 1;
    }
    const char *slash = strrchr(argv[1], '/');
    const char *device = slash ? slash + 1 : argv[1];
    if (!strike_out(device))
        die(1, "%s not in mount table", device);
    return 0;
}
