#include <fcntl.h>
#include <processes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The fields of a line of /dev/ps. */
enum { PID_FIELD = 2, PARENT_FIELD = 3, COMMAND_FIELD = 10 };

int open_processes(void)
{
    int listing = open("/dev/ps", O_RDONLY);
    lseek(listing, 1, SEEK_SET); /* past the count of processes made */
    return listing;
}

static const char *field(const char *line, int number)
{
    for (; number > 0 && *line != '\0'; line++)
        number -= *line == ' ';
    return line;
}

bool next_process(int listing, Process *process)
{
    char *line = process->line;
    int length = read(listing, line, sizeof process->line);
    if (length <= 0)
        return false;
    line[length - 1] = '\0';
    process->state = line[0];
    process->pid = atoi(field(line, PID_FIELD));
    process->parent = atoi(field(line, PARENT_FIELD));
    process->command = field(line, COMMAND_FIELD);
    return true;
}
