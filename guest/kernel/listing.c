#include "listing.h"

#include <string.h>

#include "exec.h"
#include "process.h"

#define LINE_SIZE (72 + COMMAND_SIZE)

static char *put_digits(char *to, long number)
{
    if (number >= 10)
        to = put_digits(to, number / 10);
    *to++ = '0' + (int)(number % 10);
    return to;
}

static char *put_field(char *to, long number)
{
    *to++ = ' ';
    if (number >= 0)
        return put_digits(to, number);
    *to++ = '-';
    return put_digits(to, -number);
}

static char *describe(char *to, const struct process *process)
{
    bool ended = process->state == ENDED;

    *to++ = ended ? 'Z' : process->waiting_in ? 'S' : 'R';
    to = put_field(to, process->effective_uid);
    to = put_field(to, process->pid);
    to = put_field(to, process->parent ? process->parent->pid : 0);
    to = put_field(to, process->nice);
    to = put_field(to, process->slot);
    to = put_field(to, ended ? 0 : space_size(process->slot));
    to = put_field(to, (size_t)process->waiting_in);
    to = put_field(to, process->terminal);
    to = put_field(to, process->times.tms_utime + process->times.tms_stime);
    *to++ = ' ';
    return to + exec_describe(process->slot, to);
}

/* The file's offset counts slots, not characters. */
int listing_read(struct file *file, address_t to, unsigned count)
{
    char line[LINE_SIZE];
    char *end = NULL;

    for (; !end && file->offset <= MAX_PROCESSES; file->offset++) {
        int slot = (int)file->offset - 1;
        if (slot < 0)
            end = put_digits(line, processes_made);
        else if (processes[slot].state != FREE)
            end = describe(line, &processes[slot]);
    }
    if (!end)
        return 0;
    *end++ = '\n';
    if (count > (unsigned)(end - line))
        count = end - line;
    return copy_out(to, line, count) ? (int)count : -1;
}
