#include "sort.h"
#include <errno.h>
#include <fdio.h>
#include <message.h>
#include <string.h>
#include <unistd.h>

#define MAX_RUNS 10 /* each takes a descriptor and a buffer */

typedef struct {
    FILE *input;
    Text line;
} Run;

const char *temporary_directory;

static Run runs[MAX_RUNS];
static int run_count;

bool read_whole_line(Text *line, FILE *input)
{
    if (!text_read_line(line, input))
        return false;
    text_add(line, '\n');
    return true;
}

/* Reads the run's next line. A run that has none is dropped, and the rest keep their order. */
static void advance(Run *run)
{
    if (read_whole_line(&run->line, run->input))
        return;
    if (run->input != stdin)
        fclose(run->input);
    text_free(&run->line);
    run_count--;
    memmove(run, run + 1, (runs + run_count - run) * sizeof *run);
}

void add_run(FILE *input)
{
    Run *run = memset(&runs[run_count++], 0, sizeof *run);
    run->input = input;
    advance(run);
    if (run_count == MAX_RUNS)
        collapse_runs();
}

bool have_runs(void)
{
    return run_count != 0;
}

static Run *least_run(void)
{
    Run *least = runs;
    for (Run *run = runs + 1; run < runs + run_count; run++) {
        if (compare_lines(run->line.chars, least->line.chars) < 0)
            least = run;
    }
    return least;
}

void merge_runs(FILE *output)
{
    Text previous = {0};
    while (run_count != 0) {
        Run *run = least_run();
        if (!previous.chars || compare_lines(previous.chars, run->line.chars) != 0) {
            fwrite(run->line.chars, 1, run->line.length, output);
            if (unique)
                text_swap(&previous, &run->line);
        }
        advance(run);
    }
    text_free(&previous);
}

void collapse_runs(void)
{
    FILE *output = start_temporary_run();
    merge_runs(output);
    finish_temporary_run(output);
}

FILE *start_temporary_run(void)
{
    int fd = open_temporary(temporary_directory ? temporary_directory : "/usr/tmp");
    if (fd < 0 && !temporary_directory)
        fd = open_temporary("/tmp");
    FILE *output = fd < 0 ? NULL : fdopen(fd, "w");
    if (!output)
        die(1, "sort: can't locate temp");
    return output;
}

void finish_temporary_run(FILE *output)
{
    int fd = dup(fileno(output));
    FILE *input = fd < 0 || fclose(output) == EOF ? NULL : fdopen(fd, "r");
    if (!input)
        die(1, "sort: can't write temporary file: %s", strerror(errno));
    lseek(fd, 0, SEEK_SET);
    add_run(input);
}
