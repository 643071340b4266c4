/* chown owner file ... */
#include <ctype.h>
#include <edition.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define STATUS_USAGE 4

int main(int argc, char **argv)
{
    if (argc < 3) {
        puts(SEVENTH ? "usage: chown uid file ..." : "chown uid f1 ...");
        return STATUS_USAGE;
    }
    char *rest;
    uid_t owner = strtol(argv[1], &rest, 10);
    if (!isdigit(argv[1][0]) || *rest != '\0') {
        struct passwd *user = getpwnam(argv[1]);
        if (!user) {
            printf(SEVENTH ? "unknown user id: %s\n" : "Who?\n", argv[1]);
            return STATUS_USAGE;
        }
        owner = user->pw_uid;
    }
    int status = 0;
    for (int i = 2; i < argc; i++) {
        struct stat file;
        if (stat(argv[i], &file) == 0 && chown(argv[i], owner, file.st_gid) == 0)
            continue;
        if (SEVENTH)
            perror(argv[i]);
        else
            printf("%s?\n", argv[i]);
        status = 1;
    }
    return status;
}
