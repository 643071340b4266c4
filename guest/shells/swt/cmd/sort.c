/* Gathers the inputs, and hands them to the common sort. */
#include <fdio.h>
#include <tool.h>
#include <unistd.h>

static FILE *gathered;

static void gather(const char *pathname)
{
    static Text line;
    FILE *input = open_input(pathname);
    if (!input) {
        complain("%s: can't open", pathname);
        return;
    }
    while (text_read_line(&line, input))
        text_write_line(&line, gathered);
    close_input(input);
}

static void gather_into_port_one(char **words)
{
    int fd = open_temporary("/tmp");
    if (fd < 0 || (gathered = fdopen(fd, "w")) == NULL)
        die(1, "temporary file: can't create");
    each_input(words, gather);
    if (fflush(gathered) == EOF)
        die(1, "temporary file: can't write");
    lseek(fd, 0, SEEK_SET);
    dup2(fd, 0);
}

int main(int argc, char **argv)
{
    char *words[4] = {"sort", NULL, NULL, NULL}, **next = words + 1;
    (void)argc;
    if (!take_options(argv + 1, "drn!"))
        usage("sort {-d | -r} { <pathname> }");
    if (argv[1])
        gather_into_port_one(argv + 1);
    if (option('d'))
        *next++ = "-df";
    if (option('r'))
        *next = "-r";
    execv(COMMON_BIN "sort", words);
    die(1, "%s: can't execute", COMMON_BIN "sort");
}
