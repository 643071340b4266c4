/* echo [word ...], with no options and no escapes. */
#include <fdio.h>
#include <text.h>

int main(int argc, char **argv)
{
    Text line = {0};
    for (int i = 1; i < argc; i++) {
        text_append(&line, argv[i]);
        text_add(&line, i + 1 < argc ? ' ' : '\n');
    }
    return !write_all(1, line.chars, line.length);
}
