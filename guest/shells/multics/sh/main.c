/* sh [file [argument ...] | -c text [argument ...]] */
#include "shell.h"
#include <path.h>
#include <stdlib.h>
#include <string.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

bool interactive;

static void note_interrupt(int number)
{
    signal(number, note_interrupt);
    interrupted = true;
}

/* The processor time since the last call, children's included. */
static long ticks_used(void)
{
    static long before;
    struct tms used;
    times(&used);
    long ticks = used.tms_utime + used.tms_stime + used.tms_cutime + used.tms_cstime - before;
    before += ticks;
    return ticks;
}

void announce_ready(void)
{
    if (!interactive)
        return;
    if (interrupted)
        dprintf(STDOUT_FILENO, "\n");
    interrupted = false;
    long ticks = ticks_used();
    time_t now = time(NULL);
    const struct tm *clock = gmtime(&now);
    if (!permanently_brief)
        dprintf(STDOUT_FILENO, "r %02d:%02d %ld.%03ld\n\n", clock->tm_hour, clock->tm_min, ticks / HZ,
                ticks % HZ * 1000 / HZ);
}

_Noreturn void log_out(void)
{
    exit(any_error);
}

/* Other programs start the Shell too, so the name may be a Unix path. */
static Value *open_command_file(const char *name)
{
    const char *path = access(name, F_OK) == 0 ? name : unix_path(string_of(name));
    Value *file = path && !path_is_directory(path) ? open_held(path) : NULL;
    if (!file || file->fd < 0)
        fail("shell: Entry not found. %s", name);
    return file;
}

static void take_arguments(Call *call, char **words)
{
    size_t height = held_count;
    while (*words)
        string_of(*words++);
    call->count = held_count - height;
    call->arguments = gather(LIST, height)->items;
}

static void run(int argc, char **argv)
{
    static Call call;
    static Reader reader;
    if (argc > 2 && strcmp(argv[1], "-c") == 0) {
        take_arguments(&call, argv + 3);
        start_reading_text(&reader, string_of(argv[2]));
    } else if (argc > 1) {
        take_arguments(&call, argv + 2);
        start_reading(&reader, open_command_file(argv[1]));
    } else if (isatty(STDIN_FILENO)) {
        interactive = true;
        signal(SIGINT, note_interrupt);
        signal(SIGQUIT, note_interrupt);
    }
    run_command_file(&reader, &call);
}

int main(int argc, char **argv)
{
    static jmp_buf failed_start;
    world("/worlds/multics");
    on_error = &failed_start;
    if (setjmp(failed_start) == 0)
        run(argc, argv);
    log_out();
}
