/* Serial lines that the kernel has no driver for, reached through /dev/mem. docs/systems.md says
 * what passes on them. A line belongs to the process that opened it. */
#pragma once

enum line { OUTPUT_LINE = 1, ERROR_LINE, CONTROL_LINE };

/* What the launcher says on the control line. */
enum report { READY = 'R', STARTED = 'S', LISTENING = '?', EXITED = 'X', FINISHED = 'F' };

/* What the host answers to LISTENING. A count and that many bytes follow GIVE_INPUT. A login takes
 * only STOP, unasked. */
enum order { GIVE_INPUT = 'I', END_INPUT = 'E', STAND_ASIDE = 'A', GO_BACK = 'B', STOP = 'Q' };

int open_transmitter(enum line line);
int open_receiver(enum line line);
void transmit(int transmitter, char byte);
char receive(int receiver);

/* A process opens the control line once, and then sends bytes on it. */
void open_reports(void);
void report(char byte);
