/* The two transfers of control that only the shell itself can make: `next` and `onintr`. */
#include <alloc.h>
#include <fcntl.h>
#include <script.h>
#include <sgtty.h>
#include <signal.h>
#include <skip.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <workbench.h>

#define FIRST_INPUT (OPEN_MAX - 1)

static enum { NO_PROFILE, PROFILE_WANTED, IN_PROFILE } profile;
static char *interrupt_label;
static volatile bool interrupted;

void remember_first_input(void)
{
    dup2(0, FIRST_INPUT);
    ioctl(FIRST_INPUT, FIOCLEX, NULL);
}

int first_input(void)
{
    return dup(FIRST_INPUT);
}

void want_profile(void)
{
    profile = PROFILE_WANTED;
}

static void read_from(int fd, bool is_terminal)
{
    script_replace(fd);
    argument_text = NULL;
    reads_one_line = false;
    set_interactive(is_terminal);
    leave_all_loops();
}

static void return_to_terminal(void)
{
    profile = NO_PROFILE;
    read_from(first_input(), true);
}

/* next [file] */
void do_next(Node *command, const Stage *stage)
{
    (void)stage;
    const char *name = plain_words(command)[1];
    if (!name) {
        return_to_terminal();
    } else if (is_unrestricted()) {
        int fd = open(name, O_RDONLY);
        if (fd < 0)
            fail("next: cannot open: %s", name);
        else
            read_from(fd, false);
    }
}

bool find_more_input(void)
{
    if (profile != IN_PROFILE)
        return false;
    return_to_terminal();
    return true;
}

/* Further interrupts are ignored until the jump has been made. */
static void on_interrupt(int number)
{
    signal(number, SIG_IGN);
    interrupted = true;
}

bool handles_interrupt(void)
{
    return interrupted;
}

/* onintr [label | -] */
void do_onintr(Node *command, const Stage *stage)
{
    (void)stage;
    static enum { UNTRIED, IGNORED_AT_START, OURS } interrupts;
    if (interactive)
        return;
    if (interrupts == UNTRIED)
        interrupts = signal(SIGINT, SIG_IGN) == SIG_IGN ? IGNORED_AT_START : OURS;
    if (interrupts == IGNORED_AT_START)
        return;
    const char *label = plain_words(command)[1];
    free(interrupt_label);
    interrupt_label = xstrdup(label ? label : "");
    interrupted = false;
    signal(SIGINT, !label ? SIG_DFL : strcmp(label, "-") == 0 ? SIG_IGN : on_interrupt);
}

void before_line(void)
{
    if (profile == PROFILE_WANTED) {
        int fd = open(".profile", O_RDONLY);
        profile = fd < 0 ? NO_PROFILE : IN_PROFILE;
        if (fd >= 0)
            read_from(fd, false);
    }
    if (interrupted) {
        interrupted = false;
        leave_all_loops();
        if (!skip_to_label(interrupt_label))
            fail("onintr: missing label: %s", interrupt_label);
        last_status = 1;
        signal(SIGINT, SIG_DFL);
    }
}
