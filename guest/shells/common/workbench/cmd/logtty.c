/* logtty */
#include <stdio.h>
#include <utmp.h>

/* With every stream redirected the line cannot be told, and it is taken for the console. */
int main(void)
{
    const char *line = NULL;
    for (int fd = 0; fd <= 2 && !line; fd++)
        line = line_name(fd);
    return dprintf(1, "tty%c\n", line_letter(line ? line : "console")) < 0;
}
