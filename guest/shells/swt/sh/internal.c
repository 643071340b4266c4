/* The table of internal commands, and their input and output. */
#include "internal.h"
#include "session.h"
#include <ctype.h>
#include <stdarg.h>

#define MOST_BUFFERED 512

typedef struct {
    const char *name;
    char class;   /* the qualifier that excludes it from a search rule */
    Command *run; /* NULL for a word that only marks a place */
} Internal;

/* In order, for a binary search. */
static const Internal internals[] = {
    {"arg", 'a', do_arg},
    {"args", 'a', do_args},
    {"argsto", 'a', do_argsto},
    {"case", 'c', do_case},
    {"cd", 'd', do_cd},
    {"date", 'h', do_date},
    {"day", 'h', do_day},
    {"dbg", 'x', do_debugger},
    {"declare", 'v', do_declare},
    {"declared", 'v', do_declared},
    {"drop", 'm', do_drop},
    {"dump", 'b', do_dump},
    {"echo", 'h', do_echo},
    {"elif", 'c', do_else},
    {"else", 'c', do_else},
    {"esac", 'c', NULL},
    {"eval", 'h', do_eval},
    {"exit", 'c', do_exit},
    {"fi", 'c', NULL},
    {"forget", 's', do_forget},
    {"goto", 'c', do_goto},
    {"hist", 'h', do_hist},
    {"if", 'c', do_if},
    {"index", 'm', do_index},
    {"installation", 'h', do_installation},
    {"label", 'c', NULL},
    {"line", 'h', do_line},
    {"login_name", 'h', do_login_name},
    {"nargs", 'a', do_nargs},
    {"out", 'c', do_when},
    {"primos", 'x', do_primos},
    {"quote", 'a', do_quote},
    {"repeat", 'c', do_repeat},
    {"set", 's', do_set},
    {"sh", 's', do_sh},
    {"shtrace", 'b', do_shtrace},
    {"stop", 'q', do_stop},
    {"substr", 'm', do_substr},
    {"take", 'm', do_take},
    {"then", 'c', NULL},
    {"time", 'h', do_time},
    {"until", 'c', NULL},
    {"vars", 'v', do_vars},
    {"vpsd", 'x', do_debugger},
    {"when", 'c', do_when},
    {"x", 'x', do_x},
};

Text output;

static const Internal *find_internal(const char *name)
{
    unsigned low = 0, high = sizeof internals / sizeof *internals;
    while (low < high) {
        unsigned middle = (low + high) >> 1;
        const Internal *entry = &internals[middle];
        int order = *name != *entry->name ? *name - *entry->name : strcmp(name, entry->name);
        if (order == 0)
            return entry;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

bool run_internal(char **words, const char *excluded, size_t excluded_count)
{
    const Internal *command = find_internal(words[0]);
    if (!command)
        return false;
    while (excluded_count-- > 0) {
        if (tolower(*excluded++) == command->class)
            return false;
    }
    record('F', "^int/", words[0]);
    if (command->run)
        command->run(words + 1);
    flush_output();
    return true;
}

void flush_output(void)
{
    if (output.length == 0)
        return;
    channel_write(level->ports.out[0], output.chars, output.length);
    if (output.capacity > MOST_BUFFERED)
        text_free(&output);
    text_clear(&output);
}

void print_line(const char *s)
{
    text_append(&output, s);
    text_add(&output, '\n');
    if (output.length > MOST_BUFFERED)
        flush_output();
}

void print_number(long n)
{
    char digits[8], *first = digits + sizeof digits;
    if (n < 0 || n > 32767) {
        text_printf(&output, "%ld\n", n);
        return;
    }
    /* Most numbers are small, and long division is slow. */
    *--first = '\0';
    for (int rest = (int)n; (*--first = '0' + rest % 10, rest /= 10) != 0;)
        continue;
    print_line(first);
}

const char *input_line(void)
{
    static Text line;
    flush_output();
    check_interrupt();
    if (line.capacity > MOST_BUFFERED)
        text_free(&line);
    return channel_read_line(level->ports.in[0], &line) ? line.chars : NULL;
}

void remark(const char *format, ...)
{
    va_list arguments;
    flush_output();
    int fd = channel_descriptor(level->ports.out[PORTS - 1]);
    va_start(arguments, format);
    vdprintf(fd, format, arguments);
    va_end(arguments);
    dprintf(fd, "\n");
}

_Noreturn void refuse(const char *message)
{
    remark("%s", message);
    abandon();
}
