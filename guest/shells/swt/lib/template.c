/* Templates: =name= in a pathname. The user's own come before the system's. */
#include <ctype.h>
#include <fcntl.h>
#include <pathname.h>
#include <pwd.h>
#include <stdlib.h>
#include <subsystem.h>
#include <time.h>
#include <unistd.h>
#include <words.h>

#define MOST_EXPANSIONS 50 /* in one pathname; more must be a circle */

const char *const system_templates[] = {
    "bin",          "/bin",
    "lbin",         "/usr/bin",
    "temp",         "/tmp",
    "statistics",   "no",
    "statsdir",     "=varsdir=",
    "varsdir",      "=home=",
    "varsfile",     "=varsdir=/.vars",
    "histfile",     "=varsdir=/.hist",
    "utemplate",    "=home=/.template",
    "ubin",         "=home=/bin",
    "mail",         "/usr/spool/mail",
    "gossip",       "/usr/spool/gossip",
    "doc",          "/man",
    "extra",        "/usr/lib/swt",
    "ebin",         "=extra=/bin",
    "aux",          "=extra=/aux",
    "src",          "=extra=/src",
    "installation", "=extra=/installation",
    "dictionary",   "=aux=/spelling/words",
    "termlist",     "=extra=/terms",
    "phonelist",    "=extra=/phones",
    NULL,
};

int subsystem_pid;
static StringList own;
static bool own_are_read;

const char *login_name(void)
{
    const char *name = getenv("USER");
    const struct passwd *user = name ? NULL : getpwuid(getuid());
    return name ? name : user ? user->pw_name : "unknown";
}

const char *weekday_name(int weekday)
{
    static const char *const names[] = {"sunday",   "monday", "tuesday", "wednesday",
                                        "thursday", "friday", "saturday"};
    return names[weekday];
}

static const char *home(void)
{
    const char *directory = getenv("HOME");
    return directory ? directory : "/";
}

/* NAME DEFINITION # comment */
static void add_definition(char *line)
{
    char *end = line + strcspn(line, "#");
    while (end != line && is_blank(end[-1]))
        end--;
    *end = '\0';
    char *name = (char *)skip_blanks(line);
    end = name + strcspn(name, " \t");
    const char *definition = skip_blanks(end);
    *end = '\0';
    if (*name != '\0') {
        strlist_add(&own, name);
        strlist_add(&own, definition);
    }
}

StringList *user_templates(void)
{
    static Text line;
    if (own_are_read)
        return &own;
    strlist_free(&own);
    text_set(&line, home());
    text_append(&line, "/.template");
    int fd = open(line.chars, O_RDONLY);
    if (fd >= 0) {
        while (text_read_shared_line(&line, fd))
            add_definition(text_string(&line));
        close(fd);
    }
    own_are_read = true;
    return &own;
}

void forget_templates(void)
{
    own_are_read = false;
}

static bool is_named(const char *entry, const char *name, size_t length)
{
    return *entry == *name && strncmp(entry, name, length) == 0 && entry[length] == '\0';
}

static const char *look_up(const char *const *table, const char *name, size_t length)
{
    for (; table && *table; table += 2) {
        if (is_named(*table, name, length))
            return table[1];
    }
    return NULL;
}

static bool add_dynamic(Text *result, const char *name, size_t length)
{
    time_t now = time(NULL);
    const struct tm *t = gmtime(&now);
    const char *pid = getenv(SWT_PID_VARIABLE);
    if (is_named("home", name, length))
        text_append(result, home());
    else if (is_named("user", name, length))
        text_append(result, login_name());
    else if (is_named("pid", name, length))
        text_printf(result, "%d", subsystem_pid ? subsystem_pid : pid ? atoi(pid) : getpid());
    else if (is_named("date", name, length))
        text_printf(result, "%02d%02d%02d", t->tm_mon + 1, t->tm_mday, t->tm_year % 100);
    else if (is_named("time", name, length))
        text_printf(result, "%02d%02d%02d", t->tm_hour, t->tm_min, t->tm_sec);
    else if (is_named("day", name, length))
        text_append(result, weekday_name(t->tm_wday));
    else
        return is_named("passwd", name, length); /* there is none, so it is empty */
    return true;
}

static bool add_expanded(Text *result, const char *source, int *allowed)
{
    for (const char *start; (start = strchr(source, '=')) != NULL;) {
        const char *name = start + 1, *end = strchr(name, '=');
        if (!end || --*allowed < 0)
            return false;
        text_append_bytes(result, source, start - source + (end == name));
        source = end + 1;
        if (end == name)
            continue;
        const char *value = look_up((const char *const *)user_templates()->items, name, end - name);
        if (!value)
            value = look_up(system_templates, name, end - name);
        if (value ? !add_expanded(result, value, allowed) : !add_dynamic(result, name, end - name))
            return false;
    }
    text_append(result, source);
    return true;
}

bool expand_templates(Text *result, const char *source)
{
    int allowed = MOST_EXPANSIONS;
    text_clear(result);
    return add_expanded(result, source, &allowed);
}
