#include <fcntl.h>
#include <pathname.h>
#include <unistd.h>
#include <words.h>

#define NO_SUCH_FILE "/dev/null/bad"

/* A leading // starts from a top-level directory or else a user's, and each leading \ goes up. */
static void add_start(Text *path, const char **rest)
{
    if ((*rest)[0] == '/' && (*rest)[1] == '/') {
        text_append_bytes(path, *rest + 1, 1 + strcspn(*rest + 2, "/"));
        text_set(path, access(path->chars, F_OK) == 0 ? "" : "/usr");
        ++*rest;
    }
    for (; **rest == '\\'; ++*rest)
        text_append(path, "../");
}

const char *resolve(const char *pathname)
{
    static Text expanded, path;
    if (!expand_templates(&expanded, pathname))
        return NO_SUCH_FILE;
    const char *rest = expanded.chars;
    if (printer_options(rest))
        return PRINTER;
    text_clear(&path);
    add_start(&path, &rest);
    text_append(&path, rest);
    return path.chars;
}

static int port_after(const char *pathname, const char *prefix)
{
    size_t length = strlen(prefix);
    if (*pathname != '/' || strncmp(pathname, prefix, length) != 0)
        return 0;
    const char *digit = pathname + length;
    if (*digit == '\0')
        return 1;
    return *digit >= '1' && *digit <= '0' + PORTS && digit[1] == '\0' ? *digit - '0' : 0;
}

int named_input_port(const char *pathname)
{
    return equal(pathname, "/dev/errin") ? PORTS : port_after(pathname, "/dev/stdin");
}

int named_output_port(const char *pathname)
{
    return equal(pathname, "/dev/errout") ? PORTS : port_after(pathname, "/dev/stdout");
}

const char *printer_options(const char *pathname)
{
    static const char name[] = "/dev/lps";
    size_t length = strlen(name);
    if (strncmp(pathname, name, length) != 0)
        return NULL;
    return pathname[length] == '\0' || pathname[length] == '/' ? pathname + length : NULL;
}

int open_to_append(const char *path)
{
    int fd = open(path, O_WRONLY);
    if (fd < 0)
        return creat(path, 0666);
    lseek(fd, 0, SEEK_END);
    return fd;
}
