/* ps [ alx ] [ pid ] */
#include <fcntl.h>
#include <message.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/times.h>
#include <unistd.h>

/* The numbers in a line of /dev/ps, between the state and the command. */
enum { UID, PID, PARENT, NICE, SLOT, BLOCKS, WAITING, LINE, TICKS, FIELDS };

struct entry {
    char state;
    long field[FIELDS];
    char *command;
};

#define USUAL_NICE 20 /* as the Seventh Edition counts */

static bool all_users, long_form, with_system;
static int only_pid;

static void take_options(const char *word)
{
    for (; *word; word++) {
        if (*word >= '0' && *word <= '9') {
            only_pid = atoi(word);
            return;
        }
        if (!strchr("-alx", *word))
            die(1, "usage: ps [ alx ] [ pid ]");
        all_users |= *word == 'a';
        long_form |= *word == 'l';
        with_system |= *word == 'x';
    }
}

static bool read_entry(int listing, struct entry *entry)
{
    static char line[160];
    int length = read(listing, line, sizeof line);

    if (length <= 0)
        return false;
    line[length - 1] = '\0';
    entry->state = line[0];
    entry->command = line + 1;
    for (int i = 0; i < FIELDS; i++)
        entry->field[i] = strtol(entry->command, &entry->command, 10);
    return true;
}

static bool is_wanted(const struct entry *entry)
{
    if (only_pid)
        return entry->field[PID] == only_pid;
    if (entry->field[PID] == 1)
        return with_system && (all_users || getuid() == 0);
    return all_users || entry->field[UID] == getuid();
}

/* Every process is in core (F), and round robin has no CPU or PRI to show. */
static void print_long_form(const struct entry *entry)
{
    const long *field = entry->field;

    printf(" 1 %c%4ld%6ld%6ld   0   0", entry->state, field[UID], field[PID], field[PARENT]);
    printf("%5ld%6lo%4ld", field[NICE] + USUAL_NICE, field[SLOT], field[BLOCKS]);
    if (field[WAITING])
        printf("%7lo", field[WAITING]);
    else
        printf("%7s", "");
}

static void print(const struct entry *entry)
{
    long seconds = (entry->field[TICKS] + HZ / 2) / HZ;

    if (long_form)
        print_long_form(entry);
    else
        printf("%6ld", entry->field[PID]);
    if (entry->field[LINE] > 0)
        printf(" %-2ld", entry->field[LINE]);
    else
        printf(" %s", entry->field[LINE] == 0 ? "co" : "? ");
    if (entry->state == 'Z')
        printf("  <defunct>\n");
    else
        printf(" %2ld:%02ld%s\n", seconds / 60, seconds % 60, entry->command);
}

int main(int argc, char **argv)
{
    struct entry entry;
    int listing = open("/dev/ps", O_RDONLY);

    for (int i = 1; i < argc; i++)
        take_options(argv[i]);
    if (listing < 0 || lseek(listing, 1, SEEK_SET) < 0) /* past the first line */
        die(1, "ps: cannot open /dev/ps");
    if (long_form)
        puts(" F S UID   PID  PPID CPU PRI NICE  ADDR  SZ  WCHAN TTY TIME CMD");
    else if (!only_pid)
        puts("   PID TTY TIME CMD");

    bool found = false;
    while (read_entry(listing, &entry)) {
        if (is_wanted(&entry)) {
            print(&entry);
            found = true;
        }
    }
    return !found;
}
