/* newgrp [group] */
#include <grp.h>
#include <message.h>
#include <pwd.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

static bool is_listed(const char *name, const char *list)
{
    while (*list != '\0') {
        size_t length = strcspn(list, ",");
        if (length == strlen(name) && strncmp(list, name, length) == 0)
            return true;
        list += length + (list[length] == ',');
    }
    return false;
}

static void change_group(const struct passwd *user, const char *name)
{
    struct group *group = getgrnam(name);
    if (!group)
        complain("%s: no such group", name);
    else if (user->pw_uid == 0 || group->gr_gid == user->pw_gid ||
             is_listed(user->pw_name, group->gr_members))
        setgid(group->gr_gid);
    else
        complain("Sorry");
}

/* This has taken the place of a shell, so there must be a new one whatever happens. */
int main(int argc, char **argv)
{
    struct passwd *user = getpwuid(getuid());
    if (!user)
        complain("You do not exist!");
    else if (argc > 1)
        change_group(user, argv[1]);
    else
        setgid(user->pw_gid);
    setuid(getuid());
    execl("/bin/sh", "sh", (char *)NULL);
    die(1, "No shell!");
}
