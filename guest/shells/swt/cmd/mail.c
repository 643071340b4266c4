#include <fcntl.h>
#include <fdio.h>
#include <post.h>
#include <pwd.h>
#include <tool.h>
#include <unistd.h>

#define MAILBOX "=mail=/=user="

static void send(char **users)
{
    static Text letter;
    for (char **user = users; *user; user++) {
        if (!getpwnam(*user))
            die(1, "%s: not a user", *user);
    }
    postmark(&letter);
    read_message(&letter);
    text_add(&letter, '\n');
    for (; *users; users++) {
        if (!deliver(&letter, "=mail=/", *users))
            complain("can't open %s's mailbox", *users);
    }
}

static void receive(void)
{
    static Text answer;
    int box = open(resolve(MAILBOX), O_RDONLY);
    if (box < 0)
        return;
    if (option('p'))
        copy_descriptor(box, 1);
    else
        page(box, 1, "mail", 0);
    write_string(2, "Save mail? ");
    if (!text_read_shared_line(&answer, 0) || (*text_string(&answer) | 040) != 'n') {
        lseek(box, 0, SEEK_SET);
        if (copy_descriptor(box, open_to_append(resolve("=mailfile="))) != COPY_DONE)
            die(1, "can't save mail");
    }
    unlink(resolve(MAILBOX));
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!take_options(argv + 1, "p"))
        usage("mail [ -p ] { <login name> }");
    if (argv[1])
        send(argv + 1);
    else
        receive();
    return 0;
}
