#include "sort.h"
#include <alloc.h>
#include <stdlib.h>
#include <string.h>

/* These leave a third of the address space for the merge and for long lines. */
#define BATCH_BYTES 24000
#define BATCH_LINES 4000
/* A batch that outgrows this gets all its memory at once, so that it need never move again. */
#define SMALL_BATCH 2048

static Text batch;
static size_t line_count;

static size_t line_length(const char *line)
{
    return (const char *)memchr(line, '\n', (size_t)-1) + 1 - line;
}

/* Lines that are equal stay in the order of the input, so that -u keeps the first. */
static int compare_entries(const void *left, const void *right)
{
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    int order = compare_lines(a, b);
    return order != 0 || !unique ? order : a < b ? -1 : a > b;
}

static void write_batch(FILE *output)
{
    const char **lines = xresize(NULL, line_count, sizeof *lines);
    const char *next = batch.chars;
    for (size_t i = 0; i < line_count; i++) {
        lines[i] = next;
        next += line_length(next);
    }
    qsort(lines, line_count, sizeof *lines, compare_entries);
    for (size_t i = 0; i < line_count; i++) {
        if (!unique || i == 0 || compare_lines(lines[i - 1], lines[i]) != 0)
            fwrite(lines[i], 1, line_length(lines[i]), output);
    }
    free(lines);
    text_clear(&batch);
    line_count = 0;
}

static void spill_batch(void)
{
    FILE *output = start_temporary_run();
    write_batch(output);
    finish_temporary_run(output);
}

void add_to_batches(FILE *input)
{
    Text line = {0};
    while (read_whole_line(&line, input)) {
        if (line_count == BATCH_LINES || batch.length + line.length > BATCH_BYTES)
            spill_batch();
        if (batch.length > SMALL_BATCH && batch.capacity < BATCH_BYTES)
            text_reserve(&batch, BATCH_BYTES - batch.length);
        text_append_bytes(&batch, line.chars, line.length);
        line_count++;
    }
    text_free(&line);
}

void write_batches(FILE *output)
{
    if (have_runs()) {
        spill_batch();
        text_free(&batch);
        merge_runs(output);
    } else {
        write_batch(output);
    }
}
