/* Files of variables: a version line, then each name and its value on a line apiece. */
#include "session.h"
#include "variables.h"
#include <fcntl.h>
#include <fdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMAT "# swt variables, format "
#define VERSION "1"

static Text name, value;

Channel *open_channel(const char *pathname)
{
    struct stat status;
    Channel *channel = new_channel();
    int fd = open(resolve(pathname), O_RDONLY);
    if (fd < 0)
        return NULL;
    channel_attach(channel, fd);
    if (channel->kind == CHANNEL_STREAM && fstat(fd, &status) == 0 && S_ISDIR(status.st_mode)) {
        channel_close(channel);
        return NULL;
    }
    return channel;
}

static bool write_file(const char *path, bool (*write_contents)(int fd))
{
    Channel *file = new_channel();
    int fd = creat(path, 0666);
    if (fd < 0)
        return false;
    channel_attach(file, fd);
    bool whole = write_contents(fd);
    channel_close(file);
    return whole;
}

/* A trial beside the file shows that its disk has the room. */
bool replace_file(const char *pathname, bool (*write_contents)(int fd))
{
    struct stat status;
    const char *path = resolve(pathname), *slash = strrchr(path, '/');
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode)) {
        size_t length = slash ? slash + 1 - path : 0;
        char *trial = memcpy(net_alloc(length + NAME_MAX + 1), path, length);
        snprintf(trial + length, NAME_MAX + 1, ".trial%d", subsystem_pid);
        bool fits = write_file(trial, write_contents);
        if (unlink(trial) == 0 && !fits)
            return false;
    }
    return write_file(path, write_contents);
}

static bool write_variables(int fd)
{
    bool whole = write_string(fd, FORMAT VERSION "\n");
    for (const Variable *variable = levels->variables; variable; variable = variable->next) {
        text_set(&value, "");
        add_encoded(&value, variable->name);
        text_add(&value, '\n');
        add_encoded(&value, variable->value);
        text_add(&value, '\n');
        whole = whole && write_string(fd, value.chars);
    }
    text_free(&value);
    return whole;
}

bool save_variables(const char *pathname, bool trace)
{
    if (trace) {
        tell("Saving variables in %s\n", pathname);
        for (const Variable *variable = levels->variables; variable; variable = variable->next)
            tell("%s = %s\n", variable->name, variable->value);
    }
    return replace_file(pathname, write_variables);
}

static bool read_variables(Channel *file, bool trace)
{
    for (bool first = true; channel_read_line(file, &name); first = false) {
        if (first && strncmp(name.chars, FORMAT, strlen(FORMAT)) == 0) {
            if (equal(name.chars, FORMAT VERSION))
                continue;
            tell("the variable save file needs a newer shell\n");
            return false;
        }
        if (!channel_read_line(file, &value)) {
            tell("unexpected EOF on variable save file\n");
            return false;
        }
        decode_mnemonics(name.chars);
        declare_variable(name.chars, value.chars);
        if (trace)
            tell("%s = %s\n", name.chars, value.chars);
    }
    return true;
}

bool restore_variables(const char *pathname, bool trace)
{
    Channel *file = open_channel(pathname);
    if (!file)
        return false;
    if (trace)
        tell("Restoring variables from %s\n", pathname);
    bool whole = read_variables(file, trace);
    channel_close(file);
    text_free(&value);
    return whole;
}
