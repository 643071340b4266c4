/* echo [word ...], with the escapes \n, \\, \0nnn and \c. */
#include <fdio.h>
#include <message.h>
#include <text.h>

static Text line;

/* False at \c, which ends all output. */
static bool add_word(const char *word)
{
    while (*word != '\0') {
        int c = *word++;
        if (c == '\\' && *word == 'c')
            return false;
        if (c == '\\' && (*word == 'n' || *word == '\\')) {
            c = *word++ == 'n' ? '\n' : '\\';
        } else if (c == '\\' && *word == '0') {
            for (c = 0; *word >= '0' && *word <= '7'; word++)
                c = (c * 8 + *word - '0') & 0377;
        }
        text_add(&line, c);
    }
    return true;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc && add_word(argv[i]); i++)
        text_add(&line, i + 1 < argc ? ' ' : '\n');
    if (!write_all(1, line.chars, line.length))
        die(1, "echo: write error");
    return 0;
}
