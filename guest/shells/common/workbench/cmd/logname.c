/* logname */
#include <message.h>
#include <pwd.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    const struct passwd *user = getpwuid(getuid());
    if (!user)
        die(1, "logname: user %d has no name", getuid());
    return dprintf(1, "%s\n", user->pw_name) < 0;
}
