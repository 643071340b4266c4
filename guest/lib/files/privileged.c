#include <path.h>
#include <privileged.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

bool may_change_entry(const char *path)
{
    char *parent = path_parent(path);
    bool allowed = access(parent, W_OK | X_OK) == 0 && path_is_directory(parent);
    free(parent);
    return allowed;
}

void ignore_interruptions(void)
{
    for (int number = 1; number < NSIG; number++) {
        if (number != SIGKILL)
            signal(number, SIG_IGN);
    }
}
