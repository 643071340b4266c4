/* echo [-n] [word ...] */
#include <fdio.h>
#include <string.h>
#include <unistd.h>

/* Streams would double the size of a program that is started for almost every line. */
static char pending[256];
static size_t used;

static void flush(void)
{
    if (!write_all(1, pending, used)) {
        write_string(2, "echo: write error\n");
        _exit(2);
    }
    used = 0;
}

static void add(const char *s)
{
    while (*s != '\0') {
        if (used == sizeof pending)
            flush();
        pending[used++] = *s++;
    }
}

int main(int argc, char **argv)
{
    bool newline = argc < 2 || strcmp(argv[1], "-n") != 0;
    for (int i = newline ? 1 : 2; i < argc; i++) {
        add(argv[i]);
        if (i + 1 < argc)
            add(" ");
    }
    if (newline)
        add("\n");
    flush();
    return 0;
}
