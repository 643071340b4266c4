/* goto label: rewinds the command file, and leaves its pointer after the label's line. */
#include <fdio.h>
#include <script.h>
#include <unistd.h>

/* A label has its colon in column one, and only blanks around its name. Reads the whole line. */
static bool line_has_label(int c, const char *label)
{
    bool found = false;
    if (c == ':') {
        while ((c = script_char()) == ' ')
            continue;
        for (; *label != '\0' && c == (*label & 0377); label++)
            c = script_char();
        found = *label == '\0' && (c == ' ' || c == '\n');
    }
    if (c != '\n')
        script_next_line();
    return found;
}

int main(int argc, char **argv)
{
    if (argc < 2 || isatty(0)) {
        write_string(1, "goto error\n");
        script_seek(0, SEEK_END);
        return 1;
    }
    script_seek(0, SEEK_SET);
    for (int c; (c = script_char()) != SCRIPT_END;) {
        if (line_has_label(c, argv[1])) {
            script_settle();
            return 0;
        }
    }
    write_string(1, "label not found\n");
    return 1;
}
