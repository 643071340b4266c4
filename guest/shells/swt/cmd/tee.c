#include <alloc.h>
#include <fdio.h>
#include <tool.h>
#include <unistd.h>

/* -, -1, -2 and -3 are output ports. */
static FILE *open_copy(const char *word)
{
    char port[20];
    snprintf(port, sizeof port, "/dev/stdout%s", word + (*word != '\0'));
    return open_output(*word == '-' && named_output_port(port) ? port : word);
}

int main(int argc, char **argv)
{
    static char block[BUFSIZ];
    FILE **copies = xcalloc(argc, sizeof *copies);
    copies[0] = stdout;
    for (int i = 1; i < argc; i++) {
        if ((copies[i] = open_copy(argv[i])) == NULL)
            complain("%s: can't create", argv[i]);
    }
    for (int count; (count = read(0, block, sizeof block)) > 0;) {
        for (int i = 0; i < argc; i++) {
            if (copies[i] && !write_all(fileno(copies[i]), block, count))
                die(1, "%s: can't write", i == 0 ? "/dev/stdout1" : argv[i]);
        }
    }
    return 0;
}
