#include <ctype.h>
#include <path.h>
#include <stdlib.h>
#include <subsystem.h>
#include <tool.h>
#include <unistd.h>

static FILE *inputs[PORTS];

_Noreturn void usage(const char *synopsis)
{
    die(1, "Usage: %s", synopsis);
}

/* Started by another shell, a command has only the usual three descriptors. */
static bool has_all_ports(void)
{
    return getenv(SWT_PID_VARIABLE) != NULL;
}

FILE *open_input(const char *pathname)
{
    int port = named_input_port(pathname);
    if (port == 0) {
        const char *path = resolve(pathname);
        return path_is_directory(path) ? NULL : fopen(path, "r");
    }
    if (port == 1 || !has_all_ports())
        return stdin;
    if (!inputs[port - 1])
        inputs[port - 1] = fdopen(port == 2 ? SWT_STDIN2 : SWT_STDIN3, "r");
    return inputs[port - 1];
}

FILE *open_output(const char *pathname)
{
    int port = named_output_port(pathname);
    if (port == 0)
        return fopen(resolve(pathname), "w");
    return port == PORTS                  ? stderr
           : port == 2 && has_all_ports() ? fdopen(SWT_STDOUT2, "w")
                                          : stdout;
}

FILE *must_open_input(const char *pathname)
{
    FILE *input = open_input(pathname);
    if (!input)
        die(1, "%s: can't open", pathname);
    return input;
}

void close_input(FILE *input)
{
    if (input != stdin && input != inputs[1] && input != inputs[2]) {
        fclose(input);
        return;
    }
    if (input->unread > 0 && lseek(input->fd, -(off_t)input->unread, SEEK_CUR) >= 0)
        input->unread = 0;
    clearerr(input);
}

void copy_stream(FILE *from, FILE *to)
{
    while (from->unread > 0 || ungetc(getc(from), from) != EOF) {
        fwrite(from->next, 1, from->unread, to);
        from->next += from->unread;
        from->unread = 0;
    }
}

/* `rest` is a port's number, or nothing for port 1. NULL if it is neither. */
static const char *port_name(const char *rest)
{
    static const char *const names[] = {"/dev/stdin1", "/dev/stdin2", "/dev/stdin3"};
    if (*rest == '\0')
        return names[0];
    return *rest >= '1' && *rest <= '0' + PORTS && rest[1] == '\0' ? names[*rest - '1'] : NULL;
}

static void each_listed(const char *list, void (*use)(const char *pathname))
{
    Text name = {0};
    FILE *names = open_input(list);
    if (!names) {
        complain("%s: can't open", list);
        return;
    }
    while (text_read_line(&name, names)) {
        if (name.length != 0)
            use(name.chars);
    }
    close_input(names);
    text_free(&name);
}

void each_pathname(const char *word, void (*use)(const char *pathname))
{
    if (word[0] == '-' && tolower(word[1]) == 'n')
        each_listed(port_name(word + 2) ? port_name(word + 2) : word + 2, use);
    else
        use(word[0] == '-' && port_name(word + 1) ? port_name(word + 1) : word);
}

void each_input(char **words, void (*use)(const char *pathname))
{
    if (!*words)
        each_pathname("-", use);
    for (; *words; words++)
        each_pathname(*words, use);
}
