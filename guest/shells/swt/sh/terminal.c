/* The terminal's special characters, and what an interrupt does. */
#include "session.h"
#include "variables.h"
#include <ctype.h>
#include <rescue.h>
#include <sgtty.h>
#include <signal.h>

#define control(letter) ((letter)&037)

Keys keys;
bool controls_changed = true;
volatile bool interrupted;
static struct sgttyb found_modes;
static struct tchars found_keys;

static void on_interrupt(int number)
{
    signal(number, on_interrupt);
    interrupted = true;
}

static void on_terminate(int number)
{
    release_terminal();
    signal(number, SIG_DFL);
    kill(subsystem_pid, number);
}

void take_terminal(void)
{
    gtty(0, &found_modes);
    ioctl(0, TIOCGETC, &found_keys);
    signal(SIGINT, on_interrupt);
    signal(SIGQUIT, on_interrupt);
    treat_as_hangup(SIGHUP);
    signal(SIGTERM, on_terminate);
}

/* The value is a character, or its mnemonic without the brackets. */
static int key_from(const char *variable, int otherwise)
{
    const char *value = value_of(variable);
    if (!value || *value == '\0')
        return otherwise & 0377;
    int code = mnemonic_character(value, strlen(value));
    keys.customised = true;
    return code >= 0 ? code : *value & 0377;
}

static void set_keys(int erase, int kill_key, struct tchars *special)
{
    struct sgttyb modes;
    gtty(0, &modes);
    modes.sg_erase = erase;
    modes.sg_kill = kill_key;
    ioctl(0, TIOCSETN, &modes);
    ioctl(0, TIOCSETC, special);
}

void apply_controls(void)
{
    if (!controls_changed || !interactive)
        return;
    controls_changed = false;
    keys.customised = value_of("_kill_resp") != NULL;
    keys.eof = key_from("_eof", control('C'));
    keys.erase = key_from("_erase", found_modes.sg_erase);
    keys.kill = key_from("_kill", found_modes.sg_kill);
    keys.escape = key_from("_escape", control('['));
    keys.retype = key_from("_retype", control('R'));
    keys.newline = key_from("_newline", '\n');
    struct tchars special = found_keys;
    special.t_eofc = special.t_brkc = keys.eof;
    special.t_intrc = control('P');
    set_keys(keys.erase, keys.kill, &special);
}

void release_terminal(void)
{
    if (!interactive)
        return;
    struct sgttyb modes;
    gtty(0, &modes);
    modes.sg_flags = (modes.sg_flags & ~(CBREAK | ECHO)) | (found_modes.sg_flags & (CBREAK | ECHO));
    ioctl(0, TIOCSETN, &modes);
    set_keys(found_modes.sg_erase, found_modes.sg_kill, &found_keys);
    controls_changed = true;
}

int ask(const char *question)
{
    static Text answer;
    tell("%s", question);
    if (!channel_read_line(&standard_channels[0], &answer))
        return EOF;
    return tolower(*skip_blanks(answer.chars) & 0377);
}

static void call_other_world(void)
{
    static char *words[] = {OTHER_WORLD, NULL};
    static Ports ports;
    ports = level->ports;
    level->ports = levels->defaults;
    run_foreign(OTHER_WORLD, words, NULL);
    level->ports = ports;
}

void ask_what_to_do(void)
{
    for (;;) {
        int answer = ask("Abort (a), Continue (c) or Call Primos (p)? ");
        if (answer == 'c')
            return;
        if (answer == 'a' || answer == '\0' || answer == EOF)
            abandon();
        if (answer == 'p')
            call_other_world();
    }
}

void check_interrupt(void)
{
    check_hangup();
    if (!interrupted)
        return;
    interrupted = false;
    tell("\n");
    if (tracing & TRACE_ONUNIT)
        tell("condition raised: QUIT$\n");
    if (!value_of("_quit_action"))
        abandon();
    ask_what_to_do();
}
