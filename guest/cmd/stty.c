/* stty [ option ... ]
 * Acts on standard output, as the Seventh Edition's does, or on standard input if only that is
 * a terminal. */
#include <message.h>
#include <sgtty.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define COUNT(array) (sizeof array / sizeof *array)
#define DELETE 0177

struct mode {
    const char *name;
    unsigned set, clear;
};

/* Each is turned on by its name, and off by its name after a `-`; or the reverse. */
static const struct switched {
    const char *name;
    unsigned flags;
    bool reversed;
} switches[] = {
    {"even", EVENP, false}, {"odd", ODDP, false},      {"raw", RAW, false},
    {"nl", CRMOD, true},    {"echo", ECHO, false},     {"lcase", LCASE, false},
    {"tabs", XTABS, true},  {"cbreak", CBREAK, false},
};

static const struct delay {
    const char *name;
    unsigned mask, unit;
} delays[] = {
    {"nl", NLDELAY, NL1}, {"tab", TBDELAY, TAB1}, {"cr", CRDELAY, CR1},
    {"ff", VTDELAY, FF1}, {"bs", BSDELAY, BS1},
};

static const struct mode others[] = {
    {"cooked", 0, RAW},
    {"LCASE", LCASE, 0},
    {"-LCASE", 0, LCASE},
    {"33", CR1, ALLDELAY},
    {"tty33", CR1, ALLDELAY},
    {"37", FF1 | CR2 | TAB1 | NL1, ALLDELAY},
    {"tty37", FF1 | CR2 | TAB1 | NL1, ALLDELAY},
    {"05", NL2, ALLDELAY},
    {"vt05", NL2, ALLDELAY},
    {"tn", CR1, ALLDELAY},
    {"tn300", CR1, ALLDELAY},
    {"ti", CR2, ALLDELAY},
    {"ti700", CR2, ALLDELAY},
    {"tek", FF1, ALLDELAY},
    {"hup", 0, 0},
    {"-hup", 0, 0},
};

static const char *const speeds[] = {"0",   "50",   "75",   "110",  "134",  "150",  "200",  "300",
                                     "600", "1200", "1800", "2400", "4800", "9600", "exta", "extb"};

static struct sgttyb modes;

static bool change(unsigned set, unsigned clear)
{
    modes.sg_flags = (modes.sg_flags & ~clear) | set;
    return true;
}

static bool set_flags(const char *word)
{
    bool off = *word == '-';

    for (const struct switched *s = switches; s < switches + COUNT(switches); s++) {
        if (strcmp(word + off, s->name) == 0)
            return change(off == s->reversed ? s->flags : 0, s->flags);
    }
    for (const struct delay *d = delays; d < delays + COUNT(delays); d++) {
        size_t length = strlen(d->name);
        if (strncmp(word, d->name, length) != 0)
            continue;
        unsigned style = word[length] - '0';
        if (style <= d->mask / d->unit && !word[length + 1])
            return change(style * d->unit, d->mask);
    }
    for (const struct mode *m = others; m < others + COUNT(others); m++) {
        if (strcmp(word, m->name) == 0)
            return change(m->set, m->clear);
    }
    return false;
}

static bool set_speed(const char *word)
{
    if (strcmp(word, "134.5") == 0)
        word = "134";
    for (unsigned i = 0; i < COUNT(speeds); i++) {
        if (strcmp(word, speeds[i]) == 0) {
            modes.sg_ispeed = modes.sg_ospeed = i;
            return true;
        }
    }
    return false;
}

/* `option` points to the word before the key's. */
static char parse_key(char **option)
{
    const char *text = option[1];

    if (!text)
        die(1, "stty: %s needs a character", *option);
    if (text[0] != '^' || !text[1])
        return text[0];
    return text[1] == '?' ? DELETE : text[1] & 037;
}

static void apply(char **option)
{
    for (; *option; option++) {
        if (strcmp(*option, "erase") == 0) {
            modes.sg_erase = parse_key(option++);
        } else if (strcmp(*option, "kill") == 0) {
            modes.sg_kill = parse_key(option++);
        } else if (strcmp(*option, "ek") == 0) {
            modes.sg_erase = '#';
            modes.sg_kill = '@';
        } else if (!set_flags(*option) && !set_speed(*option)) {
            die(1, "unknown mode: %s", *option);
        }
    }
}

static void show_key(const char *name, int key, const char *after)
{
    bool control = key < ' ' || key == DELETE;

    fprintf(stderr, "%s = '%s%c'%s", name, control ? "^" : "", control ? key ^ 0100 : key, after);
}

static void show(void)
{
    unsigned flags = modes.sg_flags;

    fprintf(stderr, "speed %s baud\n", speeds[modes.sg_ospeed & 017]);
    show_key("erase", modes.sg_erase & 0377, "; ");
    show_key("kill", modes.sg_kill & 0377, "\n");
    for (const struct switched *s = switches; s < switches + COUNT(switches); s++) {
        if ((flags & s->flags) == s->flags)
            fprintf(stderr, "%s%s ", s->reversed ? "-" : "", s->name);
    }
    if ((flags & XTABS) == XTABS)
        flags &= ~XTABS;
    for (const struct delay *d = delays; d < delays + COUNT(delays); d++) {
        if (flags & d->mask)
            fprintf(stderr, "%s%u ", d->name, (flags & d->mask) / d->unit);
    }
    fputc('\n', stderr);
}

int main(int argc, char **argv)
{
    int terminal = isatty(STDOUT_FILENO) ? STDOUT_FILENO : STDIN_FILENO;

    if (gtty(terminal, &modes) < 0)
        die(1, "stty: not a terminal");
    if (argc == 1) {
        show();
        return 0;
    }
    apply(argv + 1);
    return ioctl(terminal, TIOCSETN, &modes) < 0; /* keeps what has been typed ahead */
}
