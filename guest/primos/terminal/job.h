/* A job: one command file, with our three standard descriptors.
 *
 * We type the command at the shell's first prompt, with its first input and output ports joined to two streams, and
 * `stop -` after it. The shell gets to that only if the command succeeds; otherwise it prompts again. */
#pragma once

/* `words` are the command file and its arguments. */
void job_start(char **words);
/* Only for a program without the Subsystem: its keys come from descriptor 0. */
void job_start_bare(void);

/* Brings descriptor 1 up to date. */
void job_flush(void);
