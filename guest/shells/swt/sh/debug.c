/* shtrace and dump. */
#include "internal.h"
#include "session.h"
#include "variables.h"
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *brief, *full;
    unsigned flags;
} TraceOption;

static const TraceOption trace_options[] = {
    {"on", "on", TRACE_NODE | TRACE_EXECUTION},
    {"debug", "debug", TRACE_NODE | TRACE_EXECUTION | TRACE_STEP},
    {"all", "all", 0177777u},
    {"value", "value", 0},
    {"cl", "command_line", TRACE_LINE},
    {"cn", "compound_node", TRACE_COMPOUND},
    {"ex", "execution", TRACE_EXECUTION},
    {"fn", "function", TRACE_FUNCTION},
    {"it", "iteration", TRACE_ITERATION},
    {"lo", "location", TRACE_LOCATION},
    {"ls", "linked_strings", TRACE_STRINGS},
    {"nd", "node", TRACE_NODE},
    {"ou", "onunit", TRACE_ONUNIT},
    {"pd", "port_descriptor", TRACE_PORTS},
    {"sr", "sv_restore", TRACE_RESTORE},
    {"ss", "single_step", TRACE_STEP},
    {"sv", "sv_save", TRACE_SAVE},
    {"sy", "symbol", TRACE_SYMBOL},
    {NULL, NULL, 0},
};

static unsigned with_option(unsigned flags, const char *word)
{
    for (const TraceOption *known = trace_options; known->brief; known++) {
        if (equal(word, known->brief) || equal(word, known->full))
            return flags | known->flags;
    }
    flags = read_number(&word, 8);
    if (*word != '\0')
        refuse("Usage: shtrace {<octal integer> | <option>}");
    return flags;
}

void do_shtrace(char **arguments)
{
    unsigned flags = arguments[0] ? tracing : 0;
    for (; *arguments; arguments++) {
        lower_case(*arguments);
        flags = with_option(flags, *arguments);
    }
    text_printf(&output, "%o\n", tracing);
    tracing = flags;
}

static void dump_strings(void)
{
    for (const Level *at = levels; at <= level; at++) {
        text_printf(&output, "level %d net -> \"%s\"\n", at->number,
                    at->net.chars ? at->net.chars : "");
        if (at->line_at < at->line.length)
            text_printf(&output, "level %d waiting -> \"%s\"\n", at->number,
                        at->line.chars + at->line_at);
    }
}

static bool dump_descriptor(int fd)
{
    struct stat status;
    if (fstat(fd, &status) < 0)
        return false;
    if (S_ISREG(status.st_mode))
        text_printf(&output, "fd %d: file %u, at %ld of %ld\n", fd, (unsigned)status.st_ino,
                    lseek(fd, 0, SEEK_CUR), status.st_size);
    else
        text_printf(&output, "fd %d: %s\n", fd, S_ISFIFO(status.st_mode) ? "pipe" : "device");
    return true;
}

static void dump_common(void)
{
    apply_controls();
    text_printf(&output, "user %s, process %d, level %d, trace %o, history %s\n", login_name(),
                subsystem_pid, level->number, tracing, history_on ? "on" : "off");
    if (interactive)
        text_printf(&output, "eof %o, erase %o, kill %o, escape %o, retype %o, newline %o\n",
                    keys.eof, keys.erase, keys.kill, keys.escape, keys.retype, keys.newline);
}

/* True if `word` is the abbreviation, or starts with the name. */
static bool names(const char *word, const char *brief, const char *full)
{
    return equal(word, brief) || strncmp(word, full, strlen(full)) == 0;
}

void do_dump(char **arguments)
{
    for (const char *word; (word = *arguments++) != NULL;) {
        if (names(word, "ls", "linked_string")) {
            dump_strings();
        } else if (names(word, "sv", "shell_variable")) {
            dump_variables(&output);
        } else if (names(word, "cm", "swt_common") || equal(word, "common")) {
            dump_common();
        } else if (!names(word, "fd", "file_desc")) {
            refuse("Usage: dump { ls | sv | fd [ <num> ] | cm }");
        } else if (*arguments && is_integer(*arguments)) {
            if (!dump_descriptor(to_int(*arguments++)))
                remark("%s: bad file desc number", arguments[-1]);
        } else {
            for (int fd = 0; fd < OPEN_MAX; fd++)
                dump_descriptor(fd);
        }
    }
}
