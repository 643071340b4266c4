/* basename path [suffix] */
#include <message.h>
#include <path.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    const char *name = argc > 1 ? path_base(argv[1]) : "";
    const char *suffix = argc > 2 ? argv[2] : "";
    int kept = strlen(name) - strlen(suffix);
    if (kept < 0 || strcmp(name + kept, suffix) != 0)
        kept = strlen(name);
    if (dprintf(1, "%.*s\n", kept, name) < 0)
        die(2, "basename: write error");
    return argc < 2;
}
