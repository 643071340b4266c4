/* pump [+] [-[c]] [mark]: the ancestor of the here-document. A copy of the shell reads the lines
 * that follow, substitutes in them, and writes them out. */
#include "pwb.h"
#include <fdio.h>
#include <signal.h>
#include <string.h>
#include <text.h>

#define NO_MARKER (-100) /* no character, nor the end of the input */

/* False at the end of the input. */
static bool read_text_line(Text *line, int marker, bool strips_tabs)
{
    text_set(line, "");
    for (int c; (c = substituted_char(marker)) != '\n';) {
        if (c < 0)
            return false;
        if (c == '\\' && !in_value) {
            int escaped = plain_char();
            if (escaped == marker)
                c = escaped;
            else
                unread_char(escaped);
        }
        if (c != '\t' || !strips_tabs || line->length > 0)
            text_add(line, c);
    }
    return true;
}

static void pump(Node *command)
{
    const char *mark = "!";
    int marker = '$';
    bool strips_tabs = false;
    for (char **word = plain_words(command) + 1; *word; word++) {
        if (**word == '-')
            marker = (*word)[1] != '\0' ? (*word)[1] & 0377 : NO_MARKER;
        else if (**word == '+')
            strips_tabs = true;
        else
            mark = *word;
    }
    /* If the reader leaves early the lines are still used up, lest the shell take them for commands. */
    signal(SIGPIPE, SIG_IGN);
    Text line = {0};
    while (read_text_line(&line, marker, strips_tabs) && strcmp(line.chars, mark) != 0) {
        text_add(&line, '\n');
        if (last_status == 0 && !write_all(1, line.chars, line.length))
            last_status = 1;
    }
    leave();
}

void do_pump(Node *command, const Stage *stage)
{
    fix_process_number();
    spawn(command, stage, pump);
}
