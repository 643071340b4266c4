/* The kernel's list of processes. */
#pragma once
#include <stdbool.h>

typedef struct {
    char state;
    int pid, parent;
    const char *command;
    char line[160];
} Process;

/* A descriptor, or -1. */
int open_processes(void);
bool next_process(int listing, Process *process);
