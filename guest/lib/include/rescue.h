/* For editors: keeping unsaved text when the terminal hangs up. */
#pragma once
#include <signal.h>
#include <stdbool.h>

#define RESCUE_PATH_SIZE 80

/* The text may be half changed when the signal comes, so the editor looks at this before and after
 * it reads. From then on no call waits for more than a second. */
extern volatile sig_atomic_t hung_up;

/* Makes the signal set hung_up, unless it is being ignored. */
void treat_as_hangup(int number);

/* Writes the text to the descriptor, and says whether all of it went. */
typedef bool RescueWriter(int fd, const void *text);

/* These make a new file called `name`, with a number added if that is taken. They return its path,
 * which lasts until the next call, or NULL. The second uses the working directory, and the home
 * directory too unless that has put the text on the home disk. */
const char *rescue_at_home(const char *name, RescueWriter *writer, const void *text);
const char *rescue(const char *name, RescueWriter *writer, const void *text);
