/* login [user] */
#include <fdio.h>
#include <message.h>
#include <path.h>
#include <pwd.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <sys/wait.h>
#include <text.h>
#include <unistd.h>
#include <utmp.h>

/* There are no passwords, so anything in that field closes the account. */
static struct passwd *choose_user(const char *name)
{
    for (Text typed = {0};; name = NULL) {
        while (!name || *name == '\0') {
            write_string(STDOUT_FILENO, "login: ");
            if (!text_read_shared_line(&typed, STDIN_FILENO))
                exit(1);
            name = text_string(&typed);
        }
        struct passwd *user = getpwnam(name);
        if (user && *user->pw_passwd == '\0')
            return user;
        write_string(STDOUT_FILENO, "Login incorrect\n");
    }
}

/* Only guest's home is on a disk that lasts. The others are made when they are first needed. */
static void make_home(const struct passwd *user)
{
    const char *home = user->pw_dir;
    if (mknod(home, S_IFDIR | 0755, 0) < 0)
        return;
    link(home, path_join(home, "."));
    link(path_parent(home), path_join(home, ".."));
    chown(home, user->pw_uid, user->pw_gid);
}

static void add_variable(StringList *environment, const char *name, const char *value)
{
    static Text pair;
    text_set(&pair, name);
    text_append(&pair, value);
    strlist_add(environment, pair.chars);
}

static _Noreturn void become(const struct passwd *user)
{
    StringList environment = {0};
    struct stat mailbox;
    if (setgid(user->pw_gid) < 0 || setuid(user->pw_uid) < 0)
        die(1, "login: cannot change user");
    if (chdir(user->pw_dir) < 0)
        die(1, "No directory");
    add_variable(&environment, "HOME=", user->pw_dir);
    add_variable(&environment, "PATH=", ":/bin:/usr/bin");
    add_variable(&environment, "USER=", user->pw_name);
    if (stat(path_join(MAIL_DIRECTORY, user->pw_name), &mailbox) == 0 && mailbox.st_size > 0)
        write_string(STDOUT_FILENO, "You have mail.\n");
    char *argv[] = {"-sh", NULL};
    execve(*user->pw_shell != '\0' ? user->pw_shell : "/bin/sh", argv, environment.items);
    die(1, "No shell");
}

static int run_session(const struct passwd *user)
{
    int status = 0;
    pid_t shell = fork();
    if (shell == 0)
        become(user);
    if (shell < 0) {
        complain("login: cannot fork");
        return 1;
    }
    signal(SIGINT, SIG_IGN);
    signal(SIGQUIT, SIG_IGN);
    for (pid_t ended = 0; ended != shell && ended >= 0;)
        ended = wait(&status);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

/* It outlasts the shell, to give the line back to whoever had it. */
int main(int argc, char **argv)
{
    struct passwd *user = choose_user(argc > 1 ? argv[1] : NULL);
    const char *line = line_name(STDIN_FILENO);
    Login login;
    umask(022);
    make_home(user);
    if (line) {
        strlcpy(login.line, line, sizeof login.line);
        strlcpy(login.user, user->pw_name, sizeof login.user);
        login.since = time(NULL);
        utmp_exchange(&login);
    }
    int status = run_session(user);
    if (line)
        utmp_exchange(&login);
    return status;
}
