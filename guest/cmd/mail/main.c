/* mail person ...
 * mail [-rpq] [-f file] */
#include <fcntl.h>
#include <message.h>
#include <path.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>
#include <utmp.h>

#include "mail.h"

bool is_postmark(Text *line)
{
    return strncmp(text_string(line), "From ", 5) == 0;
}

int open_to_append(const char *path)
{
    int fd = open(path, O_WRONLY);
    if (fd < 0)
        return creat(path, 0644);
    lseek(fd, 0, SEEK_END);
    return fd;
}

static void read_options(char **words, Reading *how)
{
    for (; *words; words++) {
        if (strcmp(*words, "-r") == 0)
            how->oldest_first = true;
        else if (strcmp(*words, "-p") == 0)
            how->print_all = true;
        else if (strcmp(*words, "-q") == 0)
            how->interrupt_quits = true;
        else if (strcmp(*words, "-f") == 0 && words[1])
            how->mailbox = *++words;
        else
            die(1, "mail: unknown option %s", *words);
    }
}

int main(int argc, char **argv)
{
    struct passwd *user = getpwuid(getuid());
    char name[NAME_MAX + 1];
    strlcpy(name, user ? user->pw_name : "???", sizeof name);
    if (argc > 1 && argv[1][0] != '-')
        return send_mail(name, argv + 1);

    setuid(getuid()); /* only delivery needs privilege */
    Reading how = {false, false, false, path_join(MAIL_DIRECTORY, name)};
    read_options(argv + 1, &how);
    return read_mail(&how);
}
