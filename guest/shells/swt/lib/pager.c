#include <ctype.h>
#include <fdio.h>
#include <stdio.h>
#include <unistd.h>
#include <words.h>

#define SCREEN_LINES 23
#define CLEAR_SCREEN "\033[H\033[2J"

static bool wants_more(int terminal, const char *title, int number, int mark)
{
    Text answer = {0};
    dprintf(terminal, "%s [%d%c] more ? ", title, number, mark);
    bool answered = text_read_shared_line(&answer, terminal);
    int letter = tolower(*skip_blanks(text_string(&answer)));
    text_free(&answer);
    return answered && letter != 'n' && letter != 'q';
}

bool page(int from, int to, const char *title, int manner)
{
    Text line = {0};
    int number = 1;
    bool going = true;
    if (!isatty(to))
        return copy_descriptor(from, to) == COPY_DONE;
    for (int shown = 0; going && text_read_shared_line(&line, from); shown++) {
        if (shown == SCREEN_LINES) {
            going = wants_more(to, title, number++, '+');
            shown = 0;
        }
        if (going)
            dprintf(to, "%s%s\n", shown == 0 && (manner & PAGE_CLEAR_SCREEN) ? CLEAR_SCREEN : "",
                    text_string(&line));
    }
    text_free(&line);
    return going && (!(manner & PAGE_PAUSE_AT_END) || wants_more(to, title, number, '$'));
}
