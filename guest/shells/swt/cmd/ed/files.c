/* Files, and the escape to the shell. */
#include "ed.h"
#include <subsystem.h>

Text file_name;

const char *read_file_name(void)
{
    const char *name = skip_blanks(cursor);
    if (*name != '\0' && name == cursor)
        error("Bad syntax in file name");
    if (*name == '\0' && file_name.length == 0)
        error("No saved filename");
    if (file_name.length == 0)
        text_set(&file_name, name);
    return *name != '\0' ? name : file_name.chars;
}

void read_file(int after, const char *name)
{
    static FILE *file; /* still open if the last reading failed */
    int before = last_line;
    if (file)
        close_input(file);
    if ((file = open_input(name)) == NULL)
        error("Can't open file to read");
    buffer_read(after, file);
    close_input(file);
    file = NULL;
    adjust_names(after);
    printf("%d\n", last_line - before);
}

/* The name of a file that was read only in part is forgotten, so that `w` cannot cut it short. */
void edit_file(const char *name)
{
    static Text entered;
    text_set(&entered, name);
    buffer_clear();
    adjust_names(0);
    buffer_changed = false;
    FILE *trial = open_input(entered.chars);
    text_set(&file_name, trial ? "" : entered.chars);
    if (trial)
        close_input(trial);
    read_file(0, entered.chars);
    text_set(&file_name, entered.chars);
    current_line = last_line > 0;
    buffer_changed = false;
}

void write_file(const char *name, bool appending)
{
    if (last_line > 0 || addresses > 0)
        default_range(1, last_line);
    else
        first = 1;
    FILE *file = appending ? fopen(resolve(name), "a") : open_output(name);
    if (!file)
        error("Can't open file to write");
    buffer_write(first, last, file);
    if ((file == stdout || file == stderr ? fflush(file) : fclose(file)) == EOF)
        error("The file could not be written whole");
    printf("%d\n", last - first + 1);
    if (first == 1 && last == last_line)
        buffer_changed = false;
}

void escape_to_shell(void)
{
    static Text command, previous;
    bool expanded = accept('!');
    if (expanded && !previous.chars)
        error("No saved shell command -- sorry");
    for (text_set(&command, expanded ? previous.chars : ""); *cursor != '\0'; cursor++) {
        if (*cursor == '%') {
            text_append(&command, text_string(&file_name));
            expanded = true;
        } else {
            cursor += cursor[0] == '@' && cursor[1] == '%';
            text_add(&command, *cursor);
        }
    }
    text_set(&previous, command.chars);
    if (expanded)
        puts(command.chars);
    close_input(stdin);
    int result = command.length == 0 ? shell(0) : subsys(command.chars);
    puts("~");
    if (result == SWT_ERR)
        error("Shell returned ERR");
}
