/* What goes on beside the commands: gossip, mail and statistics. */
#include "session.h"
#include "variables.h"
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define USUAL_MAIL_INTERVAL 60
#define LEVEL_COLUMN 50

static time_t mail_checked;
static off_t mail_size;
static enum { UNKNOWN, KEPT, NOT_KEPT } statistics;

void note_mailbox(void)
{
    struct stat status;
    mail_checked = time(NULL);
    mail_size = stat(resolve("=mail=/=user="), &status) == 0 ? status.st_size : 0;
}

static void check_mail(void)
{
    const char *setting = value_of("_mail_check");
    if (!setting)
        return;
    int interval = is_integer(setting) ? to_int(setting) : 0;
    if (time(NULL) - mail_checked < (interval > 0 ? interval : USUAL_MAIL_INTERVAL))
        return;
    off_t before = mail_size;
    note_mailbox();
    if (mail_size > before)
        tell("You have new mail\n");
}

static void show_gossip(const char *pathname)
{
    const char *path = resolve(pathname);
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return;
    unlink(path);
    page(fd, level->source->fd, "gossip",
         (value_of("_pause_gossip") ? PAGE_PAUSE_AT_END : 0) |
             (value_of("_vth_gossip") ? PAGE_CLEAR_SCREEN : 0));
    close(fd);
}

void show_notices(void)
{
    show_gossip("=gossip=/=user=");
    show_gossip("=gossip=/*=pid=");
    check_mail();
}

void reconsider_templates(void)
{
    forget_templates();
    statistics = UNKNOWN;
}

void record(int letter, const char *prefix, const char *text)
{
    static Text line;
    if (statistics == UNKNOWN)
        statistics =
            expand_templates(&line, "=statistics=") && equal(line.chars, "yes") ? KEPT : NOT_KEPT;
    if (statistics == NOT_KEPT || !expand_templates(&line, "=date= =time= =pid= =user="))
        return;
    int fd = open_to_append(resolve("=statsdir=/sh=pid="));
    if (fd < 0) {
        statistics = NOT_KEPT;
        tell("can't open record file\n");
        return;
    }
    dprintf(fd, "%-*s%2d %c %s%s\n", LEVEL_COLUMN, line.chars, level->number, letter, prefix, text);
    close(fd);
}
