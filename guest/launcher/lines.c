#include "lines.h"

#include "kernel.h"

/* The first DL11 after the console is at 17776500. A kernel that maps 18 bits drops the others. */
#define REGISTER_BLOCK 8190
#define FIRST_LINE 0500
#define LINE_SIZE 8

enum { RECEIVER_BUFFER = 2, TRANSMITTER_BUFFER = 6 };

static int reports;

static int open_register(enum line line, int offset)
{
    int memory = open_file("/dev/mem", UPDATING);

    seek_block(memory, REGISTER_BLOCK);
    seek_by(memory, FIRST_LINE + (line - 1) * LINE_SIZE + offset);
    return memory;
}

int open_transmitter(enum line line)
{
    return open_register(line, TRANSMITTER_BUFFER);
}

int open_receiver(enum line line)
{
    return open_register(line, RECEIVER_BUFFER);
}

/* Two system calls take longer than a character does, so the line is always ready. */
void transmit(int transmitter, char byte)
{
    write_file(transmitter, &byte, 1);
    seek_by(transmitter, -1);
}

char receive(int receiver)
{
    char byte = 0;

    read_file(receiver, &byte, 1);
    seek_by(receiver, -1);
    return byte;
}

void open_reports(void)
{
    reports = open_transmitter(CONTROL_LINE);
}

void report(char byte)
{
    transmit(reports, byte);
}
