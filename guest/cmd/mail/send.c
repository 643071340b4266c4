/* Taking a letter down, and delivering it. */
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <privileged.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <utmp.h>

#include "mail.h"

#define LOCK MAIL_DIRECTORY "/.lock"
#define LOCK_PATIENCE 10 /* seconds, after which its holder is taken to be dead */

/* Returns a nameless file that holds the letter. */
static int take_letter(const char *sender)
{
    Text line = {0};
    time_t now = time(NULL);
    int letter = open_temporary("/tmp");
    bool good = letter >= 0 && dprintf(letter, "From %s %s", sender, ctime(&now)) >= 0;
    while (good && text_read_shared_line(&line, STDIN_FILENO) &&
           strcmp(text_string(&line), ".") != 0) {
        text_add(&line, '\n');
        good = write_string(letter, is_postmark(&line) ? ">" : "") &&
               write_all(letter, line.chars, line.length);
    }
    if (!good || !write_string(letter, "\n"))
        die(1, "mail: cannot write a temporary file");
    return letter;
}

static bool append_letter(int letter, const char *path)
{
    int fd = open_to_append(path);
    lseek(letter, 0, SEEK_SET);
    bool good = fd >= 0 && copy_descriptor(letter, fd) == COPY_DONE;
    close(fd);
    return good;
}

/* Making a link is the one way to test for a name and claim it in a single step. */
static void lock_mailboxes(void)
{
    for (int waited = 0; link("/etc/passwd", LOCK) < 0 && waited < LOCK_PATIENCE; waited++)
        sleep(1);
}

static bool deliver(int letter, const char *recipient)
{
    struct passwd *user = getpwnam(recipient);
    if (!user)
        return false;
    char *mailbox = path_join(MAIL_DIRECTORY, recipient);
    lock_mailboxes();
    bool good = append_letter(letter, mailbox);
    chown(mailbox, user->pw_uid, user->pw_gid);
    unlink(LOCK);
    free(mailbox);
    return good;
}

int send_mail(const char *sender, char **recipients)
{
    int letter = take_letter(sender);
    bool all_sent = true;
    ignore_interruptions();
    for (; *recipients; recipients++) {
        if (!deliver(letter, *recipients)) {
            complain("mail: can't send to %s", *recipients);
            all_sent = false;
        }
    }
    if (all_sent)
        return 0;
    setuid(getuid());
    if (append_letter(letter, "dead.letter"))
        puts("Mail saved in dead.letter");
    else
        complain("mail: cannot open dead.letter");
    return 1;
}
