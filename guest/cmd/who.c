/* who [file | am i] */
#include <edition.h>
#include <fcntl.h>
#include <message.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <utmp.h>

static void show(const char *user, const char *line, time_t since)
{
    const char *date = ctime(&since) + strlen("Sun ");
    if (SEVENTH)
        printf("%-8.8s %-8.8s%.12s\n", user, line, date);
    else
        printf("%-8.8stty%c %.12s\n", user, line_letter(line), date);
}

int main(int argc, char **argv)
{
    bool only_me = argc > 2;
    const char *my_line = line_name(STDIN_FILENO);
    if (only_me && !my_line) {
        if (!SEVENTH)
            quit(1, 0, "Nobody.");
        struct passwd *me = getpwuid(getuid());
        show(me ? me->pw_name : "?", "tty??", time(NULL));
        return 0;
    }
    int fd = open(argc == 2 ? argv[1] : UTMP_FILE, O_RDONLY);
    if (fd < 0)
        die(1, "who: cannot open utmp");
    for (Login login; utmp_read(fd, &login);) {
        if (only_me ? strcmp(login.line, my_line) == 0 : login.user[0] != '\0' || argc == 2)
            show(login.user, login.line, login.since);
    }
    return 0;
}
