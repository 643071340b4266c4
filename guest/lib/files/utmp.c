#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utmp.h>

enum { LINE = 0, USER = UTMP_NAME_SIZE, SINCE = 2 * UTMP_NAME_SIZE, ENTRY_SIZE = SINCE + 4 };

#define PRINTER_LINE 4

/* A PDP-11 long has its high word first, and each word its low byte first. */
static const char shifts[4] = {16, 24, 0, 8};

bool utmp_read(int fd, Login *login)
{
    char entry[ENTRY_SIZE];
    memset(login, 0, sizeof *login);
    if (read(fd, entry, ENTRY_SIZE) != ENTRY_SIZE)
        return false;
    memcpy(login->line, entry + LINE, UTMP_NAME_SIZE);
    memcpy(login->user, entry + USER, UTMP_NAME_SIZE);
    for (int i = 0; i < 4; i++)
        login->since |= (time_t)(entry[SINCE + i] & 0377) << shifts[i];
    return true;
}

void utmp_exchange(Login *login)
{
    char entry[ENTRY_SIZE];
    strncpy(entry + LINE, login->line, UTMP_NAME_SIZE);
    strncpy(entry + USER, login->user, UTMP_NAME_SIZE);
    for (int i = 0; i < 4; i++)
        entry[SINCE + i] = login->since >> shifts[i] & 0377;

    int fd = open(UTMP_FILE, O_RDWR);
    off_t place = 0;
    while (utmp_read(fd, login) && strncmp(login->line, entry + LINE, UTMP_NAME_SIZE) != 0)
        place += ENTRY_SIZE;
    memcpy(login->line, entry + LINE, UTMP_NAME_SIZE);
    lseek(fd, place, SEEK_SET);
    write(fd, entry, ENTRY_SIZE);
    close(fd);
}

const char *line_name(int fd)
{
    static char name[] = "line00";
    char *digit = name + strlen("line");
    struct stat opened;
    if (fstat(fd, &opened) < 0 || !S_ISCHR(opened.st_mode))
        return NULL;
    unsigned number = opened.st_rdev; /* the lines are major device 0 */
    if (number == 0)
        return "console";
    if (number == PRINTER_LINE || number > 99)
        return NULL;
    if (number > 9)
        *digit++ = '0' + number / 10;
    *digit++ = '0' + number % 10;
    *digit = '\0';
    return name;
}

/* The console was tty8. */
int line_letter(const char *name)
{
    static const char letters[] = "012345679abcdefghijklmnopqrstuvwyz";
    if (!name)
        return 'x';
    if (strncmp(name, "line", strlen("line")) != 0)
        return '8';
    size_t number = atoi(name + strlen("line"));
    return number < strlen(letters) ? letters[number] : '?';
}
