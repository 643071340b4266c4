#include "shell.h"

#include <stddef.h>
#include <string.h>

#include "kernel.h"

#define GUEST 100 /* user and group */
#define SETTING_SIZE 32
#define MOST_FILES 20
#define LAST_PROCESS 32767
#define CANNOT_RUN 125

_Noreturn void start_shell(const struct request *request)
{
    static char home[SETTING_SIZE] = "HOME=", user[SETTING_SIZE] = "USER=";
    static char *environment[] = {home, "PATH=:/bin:/usr/bin", user, NULL};
    static const char complaint[] = ": cannot execute\n";

    for (int fd = 3; fd < MOST_FILES; fd++)
        close_file(fd);
    strcat(home, request->home);
    strcat(user, request->user);
    enter_directory(request->directory);
    become(strcmp(request->user, "root") == 0 ? 0 : GUEST, request->user, request->home);
    execute(request->program, request->arguments, environment);
    write_file(2, request->program, strlen(request->program));
    write_file(2, complaint, sizeof complaint - 1);
    end_process(CANNOT_RUN);
}

/* A new child shows how far the numbers have got. */
static int next_process_number(void)
{
    int child = fork_process();

    if (child == 0)
        end_process(0);
    return child;
}

/* The older kernels cannot signal all processes at once. */
static void for_each_process(int first, int last, void (*act)(int process))
{
    for (int process = last < first ? LAST_PROCESS : last; process >= first; process--)
        act(process);
}

void hang_up_from(int first)
{
    for_each_process(first, next_process_number(), hang_up_process);
}

/* Some may be made during a pass, so it ends only when two probes follow one another. */
void kill_from(int first)
{
    for (int last = next_process_number(), before = 0; last != before + 1;) {
        for_each_process(first, last, kill_process);
        before = last;
        if ((last = next_process_number()) < 0)
            return;
    }
}
